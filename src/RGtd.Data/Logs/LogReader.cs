namespace RGtd.Data;

/// <summary>The one way from a file to audited steps, for solving, learning and ranking.</summary>
internal static class LogReader
{
    private static readonly Func<LogTable, LogTable>[] Stages =
        [RowOrder.ByLane, RepeatedRows.Settle, RowOrder.ByEpisode, FillerRows.Drop, PlainLayout.Of, Padding.Drop];

    /// <param name="file">The log.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="build">Makes what is wanted out of the steps, and gives them back with what it has derived.</param>
    public static T Read<T>(InputFile file, LogOptions options, Func<Steps, (Steps Steps, T Result)> build)
    {
        Check(options);
        file.OnProgress = share =>
        {
            options.Cancellation.ThrowIfCancellationRequested();
            options.Progress?.Report(share);
        };
        Table table = new TableReader(KnownNames(options), ColumnMemory.ForLog()).Read(file);
        LogTable log = GoOn(RoleFinder.Assign(table, options));
        foreach (Func<LogTable, LogTable> stage in Stages)
        {
            log = GoOn(stage(log));
        }

        Steps steps = GoOn(FixedLength.Settle(Episodes.Mark(log)));
        T result;
        try
        {
            CellChecks.Run(steps);
            Audits.Refuse(file.Name, [StrayCellAudit.Find(steps)], options.Accepted);
            (steps, result) = build(steps);
        }
        catch (InvalidDataException fault)
        {
            Finding? cause = Audits.CodeOf(fault) is null ? Audits.CauseOfBadCell(steps) : null;
            throw cause is null ? fault : new($"{fault.Message} This may be the cause: {cause.Message}", fault);
        }

        Audits.Check(steps);
        return result;
    }

    private static TLog GoOn<TLog>(TLog log)
        where TLog : LogTable
    {
        log.Options.Cancellation.ThrowIfCancellationRequested();
        return log.Count > 0 ? log : throw log.Source.Error("there are no transitions below the header.");
    }

    private static void Check(LogOptions options)
    {
        Guard.InRange(options.TimeLimit ?? 1, 1, int.MaxValue, "The time limit");
        Guard.InRange(options.Horizon ?? 1, 1, Limits.Horizon, "The horizon");
        Audits.CheckCodes(options.Accepted);
        string[] roles = Array.ConvertAll(Roles.Mappable, Roles.Name);
        string? fault = options switch
        {
            { EstimateBehavior: true, BehaviorPolicy: not null } =>
                "The behavior policy cannot be both given and estimated.",
            { Intercept: true, NoIntercept: true } => "A constant feature cannot be both added and left out.",
            _ when options.Columns.Keys.Except(roles).FirstOrDefault() is { } role =>
                $"{TextInput.Quote(role)} is not a column that a log can have. Choose from: "
                + $"{string.Join(", ", roles)}.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }
    }

    /// <summary>In ranking, any list may be part of the state or a candidate's probabilities.</summary>
    private static Func<string, bool> KnownNames(LogOptions options)
    {
        var names = options.Columns.Values.SelectMany(list => NameList.Split(list).Concat(list.Split(',')));
        HashSet<string?> mapped = [.. names.Select(Names.Key).Where(key => key.Length > 0)];
        return name => ColumnNames.IsKnown(name)
            || mapped.Overlaps([Names.Key(name), Names.Numbered(name)?.Stem])
            || (options.Candidates is not null && name is [.., '_', '0']);
    }
}
