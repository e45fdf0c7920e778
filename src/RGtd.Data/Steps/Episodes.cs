namespace RGtd.Data;

/// <summary>Divides rows into episodes, by their labels, flags and times. docs/logs.md has the rules.</summary>
internal static class Episodes
{
    // With fewer, the labels that serve several episodes are those of workers, and not of independent users.
    private const int FewestClusters = 30;

    public static Steps Mark(LogTable log)
    {
        bool GoesOn(int row) => log.KeepsLabel(row) && !log.Ends(row - 1) && !log[Role.EpisodeStart].IsSet(row)
            && !(log.Episode is null && log[Role.Gap].IsSet(row));
        TimeColumn times = TimeColumn.Survey(log, GoesOn);
        Steps steps = Walk(log, times, GoesOn, cutOffLength: null);

        Chain chain = Chain.Of(steps);
        bool goesByFlags = times.First is null && log.Options is { TimeLimit: null, EpisodeEnd: not EpisodeEnd.Terminated };
        if (goesByFlags && chain.CutOffLength is { } length)
        {
            steps = Walk(log.Note(Invariant($"episodes are cut off after {length:N0} rows")), times, GoesOn, length);
        }

        bool hasEpisodes = ShowsStarts(steps, chain);
        bool isBandit = log.Options.IsBandit && !(hasEpisodes && IsSequential(steps));
        steps = steps with { IsBandit = isBandit, HasEpisodes = hasEpisodes || isBandit, HasNeighbours = chain.HasNeighbours && !isBandit };
        MarkOutcomes(steps);
        MarkStarts(steps);
        return steps;
    }

    private static Steps Walk(LogTable log, TimeColumn times, Func<int, bool> goesOn, int? cutOffLength)
    {
        LargeArray<StepMarks> marks = log.Memory.Array<StepMarks>(log.Count);
        LargeArray<int> ages = log.Memory.Array<int>(log.Count);
        Series? time = times.IsUsed ? log.Time : null;
        for (int row = 0; row < log.Count; row++)
        {
            bool restarts = row > 0 && time?[row] <= times.First && time![row] < time[row - 1];
            bool isFirst = !goesOn(row) || (marks[row - 1] & StepMarks.Ended) != 0 || restarts;
            double elapsed = time is null || !times.CountsSteps ? 1
                : isFirst ? time[row] - times.First + 1 ?? 1
                : time[row] - time[row - 1];
            int steps = elapsed > 1 ? (int)Math.Min(elapsed, 1 << 20) : 1;
            ages[row] = isFirst ? steps : ages[row - 1] + steps;
            marks[row] = isFirst ? Beginning(log, times, row)
                : steps > 1 || log[Role.Gap].IsSet(row) ? StepMarks.None
                : log.HasNext && !log.Leads(row - 1, row) ? StepMarks.Successor
                : StepMarks.Successor | StepMarks.Joined;
            bool isAtLimit = ages[row] == log.Options.TimeLimit;
            marks[row] |= log.Terminates(row) && !isAtLimit ? StepMarks.Terminated : 0;
            bool isCutOff = isAtLimit || log.Ends(row) || ages[row] == cutOffLength;
            marks[row] |= log.Truncated.IsSet(row) || (isCutOff && (marks[row] & StepMarks.Terminated) == 0) ? StepMarks.Truncated : 0;
        }

        return new(log) { Marks = marks, Ages = ages, Times = times, IsBandit = false };
    }

    /// <summary>The first row that the log has of an episode is no start if the episode began earlier.</summary>
    private static StepMarks Beginning(LogTable log, TimeColumn times, int row)
    {
        bool isUnknown = log.Source.HasLostRows && !log.KeepsLane(row) && times.First is null;
        bool isStart = log[Role.EpisodeStart] is { } flag ? flag.IsSet(row) : !isUnknown && !(log.Time?[row] > times.First);
        return isStart ? StepMarks.First | StepMarks.Start : StepMarks.First;
    }

    /// <summary>Flags alone mark episodes only if the rows are known to be in order.</summary>
    private static bool ShowsStarts(Steps steps, Chain chain)
    {
        LogOptions options = steps.Options;
        bool isInOrder = !steps.HasNext || chain.IsInOrder || options.EpisodeEnd is not null || options.TimeLimit is not null;
        return steps.Has(Role.Episode) || steps.Has(Role.EpisodeEnd) || steps.Has(Role.EpisodeStart)
            || steps.Times.First is not null
            || (isInOrder && (steps.HasEndFlags || options.TimeLimit is not null));
    }

    /// <summary>Without a discount, a label alone may as well be that of a user who makes many separate decisions.</summary>
    private static bool IsSequential(Steps steps)
    {
        bool showsEnds = steps.Rows.Any(steps.Ends) || steps.Options is not { EpisodeEnd: null, TimeLimit: null };
        return steps.States.Length > 0 && (steps.HasNext || showsEnds) && !steps.Rows.All(steps.Ends);
    }

    /// <summary>Marks the ends that no flag shows, and the rows that are no transitions.</summary>
    private static void MarkOutcomes(Steps steps)
    {
        LogOptions options = steps.Options;
        LargeArray<StepMarks> marks = steps.Marks;
        foreach (int row in steps.Rows)
        {
            bool isDeclaredEnd = options.EpisodeEnd == EpisodeEnd.Terminated && steps.IsLast(row) && !steps.Is(row, StepMarks.Ended);
            marks[row] = steps.IsBandit ? StepMarks.First | StepMarks.Start | StepMarks.Terminated : marks[row];
            marks[row] |= isDeclaredEnd ? StepMarks.Terminated : 0;

            bool hasSuccessor = row + 1 < steps.Count && steps.Is(row + 1, StepMarks.Successor);
            bool lacksNext = steps.FollowsRows && !hasSuccessor && !steps.Is(row, StepMarks.Terminated);
            marks[row] |= lacksNext && options.IsBandit ? StepMarks.Terminated : 0;
            marks[row] |= !steps.HasReward(row) || (lacksNext && !options.IsBandit) ? StepMarks.Unfinished : 0;

            // A terminated row without a reward only shows the state that the row before has ended in.
            bool showsEnd = steps.FollowsRows && !steps.HasReward(row) && options.BlankReward is null;
            if (showsEnd && steps.Is(row, StepMarks.Terminated) && steps.Is(row, StepMarks.Successor))
            {
                marks[row - 1] |= StepMarks.Terminated;
                marks[row] = StepMarks.Unfinished;
            }
        }
    }

    /// <summary>A label that serves several episodes, as a user's does, makes them one cluster.</summary>
    private static void MarkStarts(Steps steps)
    {
        int labels = steps.Episode?.Groups.Count ?? 0;
        bool areAlone = steps.Rows.All(steps.IsFirst);
        bool clustersByLabel = labels >= (areAlone ? 2 : FewestClusters);
        bool isOpen = false;
        foreach (int row in steps.Rows)
        {
            // A row that no pass takes cannot begin a cluster, so the next one does.
            isOpen |= steps.IsFirst(row) && !(clustersByLabel && steps.KeepsLabel(row));
            steps.Marks[row] &= steps.HasEpisodes ? ~StepMarks.None : ~StepMarks.Start;
            bool isTaken = !steps.Is(row, StepMarks.Unfinished) || steps.Is(row, StepMarks.Start);
            steps.Marks[row] |= isOpen && isTaken && steps.HasEpisodes ? StepMarks.BeginsCluster : 0;
            isOpen &= !isTaken;
        }
    }
}
