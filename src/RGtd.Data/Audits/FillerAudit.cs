namespace RGtd.Data;

/// <summary>Notices rows of padding, such as −999, that no flag or mask shows for what they are.</summary>
internal static class FillerAudit
{
    // Padded episodes end in zeros in this share more than twice the share of zeros elsewhere.
    private const double LeastExcessAtEnds = 0.3;

    // Where fewer than this of the last rows in state 0 are all zeros, actions go on being chosen there.
    private const double LeastIdle = 0.8;

    public static Finding? Find(Steps steps)
    {
        if (steps.States is not [var state, ..])
        {
            return null;
        }

        (double lowest, double highest, _, _) = state.Extent;
        bool AreNeeded(RowSet blanks) => steps.HasNext || !(blanks & steps.NeedingState).IsEmpty;
        bool IsInReward(int row) => steps.Reward[row] == highest;
        bool AreCodes(RowSet rows) => MissingCodeAudit.IsUsualCode(lowest) || ArePadding(steps, rows);
        return Of(steps, double.NaN, rows => rows.IsWithin(steps.Reward.Blanks) && AreNeeded(rows))
            ?? Of(steps, lowest < 0 ? lowest : null, AreCodes)
            ?? Of(steps, MissingCodeAudit.IsUsualCode(highest) ? highest : null, rows => rows.All(IsInReward))
            ?? Of(steps, steps.WasPadded ? 0 : null, rows => AreZeroPadding(steps, rows));
    }

    private static Finding? Of(Steps steps, double? suspect, Func<RowSet, bool> areFiller)
    {
        RowSet rows = suspect is { } value ? FillerRows.Holding(steps, value) : steps.NoRows;
        string filler = suspect is double.NaN ? "blank" : Invariant($"{suspect}");
        return rows.IsEmpty || rows.Count == steps.Count || !areFiller(rows) ? null : Audits.Doubt(
            code: 127,
            Invariant($"{rows.Count:N0} rows hold nothing but {filler}, as at {steps.Place(rows)}, and look like ")
            + $"padding. If they are, give --filler {filler}.",
            otherwise: "they are steps");
    }

    /// <summary>A value such as −1 is padding if it is an action that no other row takes, or fills episodes.</summary>
    private static bool ArePadding(Steps steps, RowSet rows)
    {
        double value = steps.States[0][rows.First];
        ulong state = steps.StateKey(rows.First);
        RowSet takingIt = steps.Action?.RowsOf(value) ?? steps.NoRows;
        bool isNoAction = rows.IsWithin(takingIt) && takingIt.All(row => steps.StateKey(row) == state);

        RowSet idle = steps.Action is { } action ? takingIt | action.RowsOf(0) : steps.Reward.RowsOf(value);
        bool staysOn = (rows.Next & steps.SameLabel).All(row => steps.StateKey(row) == state);
        return rows.Count >= Audits.FewestCases && (isNoAction || (steps.WasPadded && staysOn && rows.IsWithin(idle)));
    }

    /// <summary>Zeros are padding if episodes end in them far more often than they pass through them.</summary>
    private static bool AreZeroPadding(Steps steps, RowSet zeros)
    {
        RowSet lasts = steps.Rows - steps.SameLabel.Previous - steps.Ends;
        Proportion atEnds = lasts.Share(zeros);
        var runs = new ZeroRuns(steps);
        long inTails = runs.Stays(runs.Starts.Where(start => !steps.SameLabel[runs.EndOf(start)])).Trials;
        double shareElsewhere = (zeros.Count - inTails) / (double)(steps.Count - inTails);

        // In a state that is truly absorbing, actions go on being chosen. Without actions, there is no telling.
        ulong state = steps.StateKey(zeros.First);
        bool choosesOn = lasts.Where(row => steps.StateKey(row) == state).Share(zeros).Value < LeastIdle;
        bool mayAbsorb = !steps.HasFeatures && steps.Action is null && shareElsewhere == 0;
        bool areAtEnds = atEnds.Hits >= Audits.FewestCases && atEnds.Value > (2 * shareElsewhere) + LeastExcessAtEnds;
        return areAtEnds && !choosesOn && !mayAbsorb;
    }
}
