namespace RGtd.Data;

/// <summary>The one way from a file to audited steps, for solving, learning and ranking.</summary>
internal static class LogReader
{
    /// <param name="file">The log.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="build">Makes what is wanted out of the steps, and gives them back with the columns that it has derived.</param>
    public static T Read<T>(InputFile file, LogOptions options, Func<Steps, (Steps Steps, T Result)> build)
    {
        Check(options);
        Table table = new TableReader(KnownNames(options), ColumnMemory.ForLog()).Read(file);
        Steps steps = FixedLength.Settle(Episodes.Mark(InOrder(RoleFinder.Assign(table, options))));
        T result;
        try
        {
            CellChecks.Run(steps);
            Audits.Refuse(file.Name, StrayCellAudit.Find(steps) is { } stray ? [stray] : [], options.Accepted);
            (steps, result) = build(steps);
        }
        catch (InvalidDataException fault) when (Audits.Explain(fault, steps) is { } explained)
        {
            throw explained;
        }

        Audits.Check(steps);
        return result;
    }

    private static LogTable InOrder(LogTable log)
    {
        Func<LogTable, LogTable>[] stages =
            [RowOrder.ByLane, RepeatedRows.Settle, RowOrder.ByEpisode, FillerRows.Drop, PlainLayout.Of, Padding.Drop];
        static LogTable NotEmpty(LogTable log) => log.Count > 0 ? log : throw log.Source.Error("there are no transitions below the header.");
        return stages.Aggregate(NotEmpty(log), (rows, stage) => NotEmpty(stage(rows)));
    }

    private static void Check(LogOptions options)
    {
        Guard.InRange(options.TimeLimit ?? 1, 1, int.MaxValue, "The time limit");
        Guard.InRange(options.Horizon ?? 1, 1, Limits.Horizon, "The horizon");
        Audits.CheckCodes(options.Accepted);
        if (options is { EstimateBehavior: true, BehaviorPolicy: not null } or { Intercept: true, NoIntercept: true })
        {
            throw new ArgumentException(options.NoIntercept
                ? "A constant feature cannot be both added and left out."
                : "The behavior policy cannot be both given and estimated.");
        }

        string[] roles = Array.ConvertAll(Roles.Mappable, Roles.Name);
        if (options.Columns.Keys.Except(roles).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"{TextInput.Quote(unknown)} is not a column that a log can have. Choose from: {string.Join(", ", roles)}.");
        }
    }

    /// <summary>In ranking, any list may be part of the state or a candidate's probabilities.</summary>
    private static Func<string, bool> KnownNames(LogOptions options)
    {
        IEnumerable<string> names = options.Columns.Values.SelectMany(list => NameList.Split(list).Concat(list.Split(',')));
        HashSet<string?> mapped = [.. names.Select(Names.Key).Where(key => key.Length > 0)];
        return name => mapped.Contains(Names.Key(name)) || mapped.Contains(Names.Numbered(name)?.Stem) || ColumnNames.IsKnown(name)
            || (options.Candidates is not null && name is [.., '_', '0']);
    }
}
