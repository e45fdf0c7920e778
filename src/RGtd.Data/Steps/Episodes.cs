namespace RGtd.Data;

/// <summary>Divides rows into episodes, by their labels, flags and times. docs/logs.md has the rules.</summary>
internal static class Episodes
{
    // With fewer, the labels that serve several episodes are those of workers, and not of independent users.
    private const int FewestClusters = 30;

    // A longer jump in a count of steps could make ages overflow.
    private const int LongestJump = 1 << 20;

    public static Steps Mark(LogTable log)
    {
        RowSet goingOn = log.SameLabel - log.Ends.Next - log.Flagged(Role.EpisodeStart);
        goingOn = log.Episode is null ? goingOn - log.Flagged(Role.Gap) : goingOn;
        TimeColumn times = TimeColumn.Survey(log, goingOn);
        Steps steps = Divide(log, times, goingOn, cutOffLength: null);

        Chain chain = Chain.Of(steps);
        bool goesByFlags = times.First is null
            && log.Options is { TimeLimit: null, EpisodeEnd: not EpisodeEnd.Terminated };
        if (goesByFlags && chain.CutOffLength is { } length)
        {
            steps = Divide(log.Note(Invariant($"episodes are cut off after {length:N0} rows")), times, goingOn, length);
        }

        bool hasEpisodes = ShowsStarts(steps, chain);
        bool isBandit = log.Options.IsBandit && !(hasEpisodes && IsSequential(steps));
        steps = steps with
        {
            IsBandit = isBandit,
            HasEpisodes = hasEpisodes || isBandit,
            HasNeighbours = chain.HasNeighbours && !isBandit,
        };
        MarkOutcomes(steps);
        MarkClusters(steps);
        return steps;
    }

    private static Steps Divide(LogTable log, TimeColumn times, RowSet goingOn, int? cutOffLength)
    {
        if (times is { First: { } first } && log.Time is { } time)
        {
            goingOn = goingOn.Where(row => !(time[row] == first && time[row - 1] > first));
        }

        var steps = new Steps(log) { Ages = log.Memory.Array<int>(log.Count), Times = times };
        CountAges(steps, goingOn, longest: log.Options.TimeLimit ?? cutOffLength);

        RowSet RowsAged(int? age) => age is null ? log.NoRows : log.Rows.Where(row => steps.Ages[row] == age);
        RowSet atLimit = RowsAged(log.Options.TimeLimit);
        atLimit |= atLimit.Next - steps.Firsts;
        RowSet terminated = log.Terminations - atLimit;
        RowSet cutOff = (atLimit | log.Ends | RowsAged(cutOffLength)) - terminated;
        steps.Mark(terminated, StepMarks.Terminated);
        steps.Mark(cutOff | log.Flagged(Role.Truncated), StepMarks.Truncated);
        steps.Mark(log.Flagged(Role.Gap), StepMarks.None, cleared: StepMarks.Successor);
        steps.Mark(log.FollowingOn(steps.Marked(StepMarks.Successor)), StepMarks.Joined);
        steps.Mark(Starts(steps), StepMarks.Start);
        return steps;
    }

    /// <summary>Numbers each episode's rows, and marks each as a first row or, unless some lack, a successor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountAges(Steps steps, RowSet goingOn, int? longest)
    {
        Series? time = steps.Times.CountsSteps ? steps.Time : null;
        double beforeFirst = (steps.Times.First - 1) ?? double.NaN;
        Span<int> ages = steps.Ages.Span;
        Span<StepMarks> marks = steps.Marks.Span;
        for (int row = 0; row < ages.Length; row++)
        {
            // After the last step that an episode may have, a row without a reward can still show its last state.
            bool isFirst = !goingOn[row]
                || (ages[row - 1] == longest && (steps.HasReward(row) || steps.Options.BlankReward is not null))
                || (ages[row - 1] == longest + 1 && !steps.HasReward(row - 1));
            double elapsed = time is null ? 1 : time[row] - (isFirst ? beforeFirst : time[row - 1]);
            int count = elapsed > 1 ? (int)Math.Min(elapsed, LongestJump) : 1;
            ages[row] = isFirst ? count : ages[row - 1] + count;
            marks[row] = isFirst ? StepMarks.First : default;
            marks[row] |= !isFirst && count == 1 ? StepMarks.Successor : default;
        }
    }

    /// <summary>The first row that the log has of an episode is no start if the episode began earlier.</summary>
    private static RowSet Starts(Steps steps)
    {
        if (steps[Role.EpisodeStart] is { } flag)
        {
            return steps.Firsts & flag.Ones;
        }

        if (steps.Times.First is { } first)
        {
            return steps.Firsts.Where(row => !(steps.Time![row] > first));
        }

        return steps.Source.HasLostRows ? steps.Firsts & steps.SameLane : steps.Firsts;
    }

    /// <summary>Flags alone mark episodes only if the rows are known to be in order.</summary>
    private static bool ShowsStarts(Steps steps, Chain chain)
    {
        LogOptions options = steps.Options;
        bool isMarked = steps.Has(Role.Episode) || steps.Has(Role.EpisodeEnd) || steps.Has(Role.EpisodeStart);
        bool isInOrder = !steps.HasNext || chain.IsInOrder || options.EpisodeEnd is not null;
        return isMarked
            || steps.Times.First is not null
            || options.TimeLimit is not null
            || (isInOrder && steps.HasEndFlags);
    }

    /// <summary>Without a discount, a label alone may as well be that of a user who makes many decisions.</summary>
    private static bool IsSequential(Steps steps)
    {
        bool showsEnds = !steps.Ends.IsEmpty || steps.Options is not { EpisodeEnd: null, TimeLimit: null };
        return steps.States.Length > 0 && (steps.HasNext || showsEnds) && !steps.Rows.IsWithin(steps.Ends);
    }

    /// <summary>Marks the ends that no flag shows, and the rows that are no transitions.</summary>
    private static void MarkOutcomes(Steps steps)
    {
        if (steps.IsBandit)
        {
            steps.Mark(steps.Rows, StepMarks.First | StepMarks.Start | StepMarks.Terminated, cleared: ~StepMarks.None);
        }

        if (steps.Options.EpisodeEnd == EpisodeEnd.Terminated)
        {
            steps.Mark(steps.Lasts - steps.Marked(StepMarks.Ended), StepMarks.Terminated);
        }

        steps.Mark(steps.Reward.Blanks, StepMarks.Unfinished);
        if (!steps.FollowsRows)
        {
            return;
        }

        RowSet successors = steps.Marked(StepMarks.Successor);
        RowSet lackingNext = steps.Rows - successors.Previous - steps.Marked(StepMarks.Terminated);
        RowSet needingNone = NeedingNoNext(steps, lackingNext);
        steps.Mark(needingNone, StepMarks.Terminated);
        steps.Mark(lackingNext - needingNone, StepMarks.Unfinished);

        // A terminated row without a reward only shows the state that the row before has ended in.
        if (steps.Options.BlankReward is null)
        {
            RowSet showingEnd = steps.Reward.Blanks & steps.Marked(StepMarks.Terminated) & successors;
            steps.Mark(showingEnd.Previous, StepMarks.Terminated);
            steps.Mark(showingEnd, StepMarks.Unfinished, cleared: ~StepMarks.None);
        }
    }

    /// <summary>What follows a row does not count at γ = 0, or if its state only occurs at the horizon.</summary>
    private static RowSet NeedingNoNext(Steps steps, RowSet rows)
    {
        if (steps.Options.IsBandit || steps.Options.Horizon is not { } horizon || !steps.IsDiscrete)
        {
            return steps.Options.IsBandit ? rows : steps.NoRows;
        }

        Tally earlier = steps.Tally(steps.Rows.Where(row => steps.Ages[row] < horizon), steps.StateKey);
        return (rows & steps.Rewarded).Where(row => earlier[steps.StateKey(row)] == 0);
    }

    /// <summary>A label that serves several episodes, as a user's does, makes them one cluster.</summary>
    private static void MarkClusters(Steps steps)
    {
        if (!steps.HasEpisodes)
        {
            steps.Mark(steps.Firsts, StepMarks.None, cleared: StepMarks.Start);
            return;
        }

        bool areAlone = steps.Rows.IsWithin(steps.Firsts);
        bool goesByLabel = steps.Episode?.Groups.Count >= (areAlone ? 2 : FewestClusters);
        RowSet firsts = goesByLabel ? steps.Firsts - steps.SameLabel : steps.Firsts;

        // A row that no pass takes cannot begin a cluster, so the next one does.
        RowSet taken = steps.Finished | steps.Marked(StepMarks.Start);
        foreach ((int start, int end) in firsts.Stretches())
        {
            if (taken.FirstWithin(start, end) is var row && row < end)
            {
                steps.Marks[row] |= StepMarks.BeginsCluster;
            }
        }
    }
}
