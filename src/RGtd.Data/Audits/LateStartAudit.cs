namespace RGtd.Data;

/// <summary>
/// Asks about episodes whose first row is later than the log's first time. On a clock they are starts. If the time is an
/// age, their starts are missing.
/// </summary>
internal static class LateStartAudit
{
    public static Finding? Find(Steps steps)
    {
        if (steps is not { Times.First: { } first, Episode: not null, IsBandit: false, Time: { } time } || steps.Has(Role.EpisodeStart))
        {
            return null;
        }

        // A recording may begin in the middle of an episode.
        IEnumerable<int> late = steps.Firsts.Where(row => time[row] > first);
        Proportion share = Proportion.Of(steps.Firsts, row => time[row] > first);
        bool isCutAtFront = late.All(row => !steps.KeepsLane(row) && (row == 0 || steps[Role.Lane] != steps.Episode));
        bool isConfirmed = steps.IsMapped(Role.Time) && share.Value <= 0.5;
        return isCutAtFront || isConfirmed || LookTheirAge(steps, time, late) ? null : Audits.Doubt(
            code: 122,
            Invariant($"{share.Hits:N0} of {share.Trials:N0} episodes begin later than {first} in {time.Quoted}, as at ")
            + $"{steps.Place(late.First())}. If that is a clock, which runs on across episodes, give {Role.Clock.Option(time)}.",
            otherwise: "it is an age, and only the other episodes are to count as starts");
    }

    /// <summary>Whether they begin in the states that whole episodes are in at those times, and not in those of starts.</summary>
    private static bool LookTheirAge(Steps steps, Series time, IEnumerable<int> late)
    {
        const double Consistent = 3.5;
        const double Refuted = 4;
        Tally times = steps.Tally(late, time.Key);
        Tally states = steps.Tally(late, steps.StateKey);
        double Distance(IEnumerable<int> rows)
        {
            Tally others = steps.Tally(rows, steps.StateKey);
            (int own, int other) = (states.Counts.Sum(), others.Counts.Sum());
            double ErrorsAt(ulong state) => new Proportion(states[state], own).ErrorsAbove(new Proportion(others[state], other));
            return other < Audits.FewestCases ? double.NaN : late.Max(row => ErrorsAt(steps.StateKey(row)));
        }

        return steps.IsDiscrete
            && Distance(steps.Rows.Where(row => !steps.IsFirst(row) && times[time.Key(row)] > 0)) < Consistent
            && Distance(steps.Rows.Where(row => steps.Is(row, StepMarks.Start))) > Refuted;
    }
}
