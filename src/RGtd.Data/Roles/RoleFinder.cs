namespace RGtd.Data;

/// <summary>Gives the columns of a table their roles, by their names and by what the user has said.</summary>
internal sealed class RoleFinder(Table table, LogOptions options, Layout layout)
{
    private readonly ColumnFinder _finder = new(table, options, layout);
    private LogTable _log = new LogTable(table, options, layout).With(Role.Lane, table.Environment);

    private bool IsForRanking => options.Candidates is not null;

    private bool HasPolicyTable => !options.OnPolicy && (options.TargetPolicy ?? options.BehaviorPolicy) is not null;

    private bool EstimatesBehavior => !options.OnPolicy && options.EstimateBehavior;

    /// <exception cref="InvalidDataException">A column is missing or ambiguous.</exception>
    public static LogTable Assign(Table table, LogOptions options) =>
        new RoleFinder(table, options, options.Layout is { } name ? Layout.Named(name) : LayoutProof.ByNames(table))
            .Assign();

    private LogTable Assign()
    {
        // The candidates come before the roles, since one may be called "new" or "pi".
        CandidateColumns[] candidates = CandidateColumns.Claim(_finder, options.Candidates ?? []);
        _log = _log.With(Role.Candidates, candidates.SelectMany(each => each.Columns)) with { Candidates = candidates };
        FindReward();
        if (!IsForRanking)
        {
            FindStates();
        }

        FindAction();
        FindEpisodes();
        Find(Role.Count, Role.Weight, Role.Valid);
        _log = IsForRanking ? RankingRoles.Find(_log, _finder) : RatioRoles.Find(_log, _finder);
        _log = _log.With(Role.Spare, _finder.Unclaimed.Where(column => column.Fault is null));
        RefuseHiddenNextState();
        _log = _finder.Rivals.Aggregate(_log, RivalColumns.Settle);
        return WithBlanks(_log);
    }

    private static LogTable WithBlanks(LogTable log)
    {
        if (log.Options.MissingCode is { } code)
        {
            Role[] measured = [Role.Reward, Role.Phi, Role.NextPhi];
            log = log.Change(measured, column => column.With(column.RowsOf(code), double.NaN));
        }

        bool blankIsZero = log.Options.BlankReward == BlankReward.Zero;
        return blankIsZero ? log.With(Role.Reward, log.Reward.With(log.Reward.Blanks, 0)) : log;
    }

    private void Find(params Role[] roles) =>
        Array.ForEach(roles, role => _log = _log.With(role, _finder.Single(role)));

    private void FindStates()
    {
        bool mapsStates = _finder.IsGiven(Role.NextState) && !_finder.IsMapped(Role.Phi);
        bool mayHaveFeatures = options.FeatureTable is null && !mapsStates;
        if (mayHaveFeatures && HasStateAsList())
        {
            _log = _log.Note("the whole numbers are states (--column phi=NAME makes them a feature)");
        }
        else if (mayHaveFeatures)
        {
            (Series[] features, Series[] next) = _finder.Features();
            _log = _log.With(Role.Phi, features).With(Role.NextPhi, next);
        }

        bool needsLabel = !_log.HasFeatures || HasPolicyTable || (EstimatesBehavior && _finder.IsGiven(Role.State));
        Series[] parts = needsLabel ? _finder.Several(Role.State) : [];
        bool isStateless = options is { IsBandit: true, FeatureTable: null } && !HasPolicyTable;
        if (needsLabel && parts.Length == 0 && !isStateless)
        {
            const string OfFeatures = "A log needs a state, or features such as phi_0 (--column phi=NAME,NAME).";
            throw Missing(Role.State, HasPolicyTable ? "Policy tables need it." : OfFeatures);
        }

        _log = _log.With(Role.State, parts).With(Role.NextState, _log.HasFeatures ? [] : NextStateOf(parts));
    }

    /// <summary>Discrete observations are often saved with the shape (n, 1), which looks like one feature.</summary>
    private bool HasStateAsList()
    {
        bool IsFeature(Series column) => ColumnNames.FeatureStems.Contains(Names.Numbered(column.Name)?.Stem);
        bool wantsFeature = _finder.IsMapped(Role.Phi) || options.Intercept || options.ModelFeatureCount == 1;
        return !wantsFeature
            && _finder.Unclaimed.Where(IsFeature).ToArray() is [{ Name: [.., '_', '0'], Fault: null } only]
            && ColumnNames.StateStems.Contains(Names.Numbered(only.Name)?.Stem)
            && (options.StateCount is not null || only.Extent.IsWhole);
    }

    private Series[] NextStateOf(Series[] parts)
    {
        if (parts.Length <= 1 || _finder.IsMapped(Role.NextState))
        {
            Series[] next = parts.Length == 0 ? [] : _finder.Several(Role.NextState);
            return next.Length == 0 || next.Length == parts.Length
                ? next
                : throw table.Error("--column state and --column next_state must list as many columns.");
        }

        // The time needs no twin, since it goes on by 1.
        Series? NextOf(Series part) => _finder.TwinOf(part)
            ?? (ColumnNames.Is(part.Name, Role.Time) ? part.Map(row => part[row] + 1) : null);
        Series[] twins = [.. parts.Select(NextOf).OfType<Series>()];
        bool hasAll = twins.Length == parts.Length && parts.Any(part => _finder.TwinOf(part) is not null);
        return hasAll ? Array.ConvertAll(twins, _finder.Claim) : [];
    }

    private void FindAction()
    {
        string? need = this switch
        {
            { IsForRanking: true } => "Candidates are ranked by the values of the logged actions.",
            { HasPolicyTable: true } => "Policy tables need it.",
            { EstimatesBehavior: true } => "The behavior is estimated from it.",
            _ => null,
        };

        // Elsewhere only the audits look at the action, so one that cannot be read does not matter.
        Series? action = _finder.Single(Role.Action, fits: column => column.Fault is null || need is not null);
        _log = action is null && need is not null ? throw Missing(Role.Action, need) : _log.With(Role.Action, action);
    }

    private void FindReward()
    {
        RefuseBoth(Role.Reward, Role.Cost);
        bool isCost = _finder.Has(Role.Cost) && (_finder.IsMapped(Role.Cost) || !_finder.Has(Role.Reward));
        Series reward = _finder.Single(isCost ? Role.Cost : Role.Reward) ?? throw Missing(Role.Reward, "");
        _log = _log.With(Role.Reward, reward).With(Role.Cost, isCost ? reward : null);
        _log = _log.Note(isCost ? "the values are costs, so lower is better" : null);
    }

    private void FindEpisodes()
    {
        RefuseBoth(Role.Terminated, Role.Continues);
        Series? flag = _finder.IsGiven(Role.Continues) ? null : _finder.Single(Role.Terminated);
        bool looksFurther = flag is null && (_finder.IsGiven(Role.Continues) || !_finder.IsMapped(Role.Terminated));
        Series? continues = looksFurther ? _finder.Single(Role.Continues) : null;
        bool isDone = flag is not null && Names.Key(flag.Name).Contains("done", StringComparison.Ordinal);
        _log = _log with { DoneIncludesTruncation = isDone && !_finder.IsMapped(Role.Terminated) };
        flag = continues is null ? flag : EndFlags.OfContinues(continues);
        _log = _log.With(Role.Continues, continues).With(Role.Terminated, flag);

        Find(Role.Truncated, Role.Episode, Role.EpisodeEnd, Role.EpisodeStart, Role.Clock);
        _log = TimeColumn.WithTime(_log, _log[Role.Clock] ?? _finder.Single(Role.Time));

        bool IsNearMiss(Series column) => ColumnNames.Suggests(column.Name, Role.Terminated);
        if (looksFurther && continues is null && _finder.Unclaimed.FirstOrDefault(IsNearMiss) is { } near)
        {
            throw table.Error($"the column {near.Quoted} looks like terminated. Use it with "
                + $"{Role.Terminated.Option(near)}, or give {Role.Terminated.Denial()} if there is none.");
        }
    }

    private void RefuseBoth(Role role, Role other)
    {
        if (_finder.IsGiven(role) && _finder.IsGiven(other))
        {
            throw new ArgumentException(
                $"--column {role.Name()} and --column {other.Name()} say the same thing. Give one of them.");
        }
    }

    /// <summary>A log with next states under another name need not be in order, so its rows cannot stand in.</summary>
    private void RefuseHiddenNextState()
    {
        bool isSettled = _log.HasNext || options.IsBandit || IsForRanking
            || _finder.IsDenied(Role.NextState) || _finder.IsDenied(Role.NextPhi);
        if (!isSettled && Array.Find(_log.Spare, column => ColumnNames.SuggestsNext(column.Name)) is { } next)
        {
            Role role = _log.HasFeatures ? Role.NextPhi : Role.NextState;
            throw table.Error($"there is no {role.Name()} column, but {next.Quoted} looks like one. Use it with "
                + $"--column {role.Name()}=NAME, or give {role.Denial()} to take the next state from the next row.");
        }
    }

    private InvalidDataException Missing(Role role, string why)
    {
        string[] sentences = [$"there is no {role.Name()} column.", why, $"Map one with --column {role.Name()}=NAME."];
        string what = string.Join(' ', sentences.Append(_finder.Listing).Where(sentence => sentence.Length > 0));
        return MappingGuess.Refusal(table, options, what);
    }
}
