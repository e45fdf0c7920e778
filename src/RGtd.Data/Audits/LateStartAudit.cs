namespace RGtd.Data;

/// <summary>
/// Asks about episodes whose first row is later than the log's first time. On a clock they are starts. If the time is
/// an age, their starts are missing.
/// </summary>
internal static class LateStartAudit
{
    public static Finding? Find(Steps steps)
    {
        if (steps is not { Times.First: { } first, Episode: not null, IsBandit: false, Time: { } time }
            || steps.Has(Role.EpisodeStart))
        {
            return null;
        }

        // A recording may begin in the middle of an episode.
        RowSet late = steps.Firsts - steps.Marked(StepMarks.Start);
        Proportion share = steps.Firsts.Share(late);
        bool isCutAtFront = (late & (steps.LabelsAreLanes ? steps.Rows.Next : steps.SameLane)).IsEmpty;
        bool isConfirmed = steps.IsMapped(Role.Time) && share.Value <= 0.5;
        return isCutAtFront || isConfirmed || LookTheirAge(steps, time, late) ? null : Audits.Doubt(
            code: 122,
            Invariant($"{share.Hits:N0} of {share.Trials:N0} episodes begin later than {first} in {time.Quoted}, as ")
            + $"at {steps.Place(late)}. If that is a clock, which runs on across episodes, give "
            + $"{Role.Clock.Option(time)}.",
            otherwise: "it is an age, and only the other episodes are to count as starts");
    }

    /// <summary>Whether they begin in the states that whole episodes are in by then, and not in starts.</summary>
    private static bool LookTheirAge(Steps steps, Series time, RowSet late)
    {
        Tally times = steps.Tally(late, time.Key);
        Tally states = steps.Tally(late, steps.StateKey);
        double ErrorsFrom(RowSet rows)
        {
            Tally others = steps.Tally(rows, steps.StateKey);
            (int ownRows, int otherRows) = (late.Count, rows.Count);
            double ErrorsAt(ulong state) =>
                new Proportion(states[state], ownRows).ErrorsAbove(new Proportion(others[state], otherRows));
            return otherRows < Audits.FewestCases ? double.NaN : late.Max(row => ErrorsAt(steps.StateKey(row)));
        }

        return steps.IsDiscrete
            && ErrorsFrom((steps.Rows - steps.Firsts).Where(row => times[time.Key(row)] > 0)) < Audits.Consistent
            && ErrorsFrom(steps.Marked(StepMarks.Start)) > Audits.Refuted;
    }
}
