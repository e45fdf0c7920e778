using System.Numerics.Tensors;

namespace RGtd.Data;

/// <summary>Notices rows of padding, such as −999, that no flag or mask shows for what they are.</summary>
internal static class FillerAudit
{
    public static Finding? Find(Steps steps)
    {
        if (steps.States is not [var state, ..])
        {
            return null;
        }

        double lowest = TensorPrimitives.MinNumber<double>(state.Numbers.Span);
        double highest = TensorPrimitives.MaxNumber<double>(state.Numbers.Span);
        bool IsInReward(int row) => steps.Reward[row] == state[row];
        return Of(steps, double.NaN, rows => !rows.Any(steps.HasReward) && (steps.HasNext || rows.Any(steps.NeedsState)))
            ?? (lowest < 0 ? Of(steps, lowest, rows => MissingCodeAudit.IsUsualCode(lowest) || IsPadding(steps, rows)) : null)
            ?? (MissingCodeAudit.IsUsualCode(highest) ? Of(steps, highest, rows => rows.All(IsInReward)) : null)
            ?? (steps.WasPadded ? Of(steps, 0, rows => AreZeroPadding(steps, rows)) : null);
    }

    private static Finding? Of(Steps steps, double value, Func<IEnumerable<int>, bool> isFiller)
    {
        Series state = steps.States[0];
        IEnumerable<int> rows = steps.Rows.Where(row => state[row].Equals(value) && FillerRows.Holds(steps, row, value));
        int count = rows.Count();
        string filler = double.IsNaN(value) ? "blank" : Invariant($"{value}");
        return count == 0 || count == steps.Count || !isFiller(rows) ? null : Audits.Doubt(
            code: 127,
            Invariant($"{count:N0} rows hold nothing but {filler}, as at {steps.Place(rows.First())}, and look like padding. ")
            + $"If they are, give --filler {filler}.",
            otherwise: "they are steps");
    }

    /// <summary>A value such as −1 is padding if it is an action that no other row takes, or fills up episodes.</summary>
    private static bool IsPadding(Steps steps, IEnumerable<int> rows)
    {
        int first = rows.First();
        double value = steps.States[0][first];
        bool TakesIt(int row) => steps.Action?[row] == value;
        bool isNoAction = rows.All(TakesIt) && !steps.Rows.Any(row => TakesIt(row) && steps.StateKey(row) != steps.StateKey(first));
        bool HasNoAction(int row) => steps.Action is null ? steps.Reward[row] == value : TakesIt(row) || steps.Action[row] == 0;
        bool StaysOn(int row) => !steps.KeepsLabel(row + 1) || steps.StateKey(row + 1) == steps.StateKey(row);
        return rows.Count() >= Audits.FewestCases && (isNoAction || (steps.WasPadded && rows.All(row => StaysOn(row) && HasNoAction(row))));
    }

    /// <summary>Zeros are padding if episodes end in them far more often than they pass through them.</summary>
    private static bool AreZeroPadding(Steps steps, IEnumerable<int> zeros)
    {
        bool IsZero(int row) => FillerRows.Holds(steps, row, 0);
        IEnumerable<int> lasts = steps.Rows.Where(row => !steps.KeepsLabel(row + 1) && !steps.Ends(row));
        Proportion atEnds = Proportion.Of(lasts, IsZero);
        int inTails = new ZeroRuns(steps).All.Where(run => !steps.KeepsLabel(run.End)).Sum(run => run.End - run.Start);
        double shareElsewhere = (zeros.Count() - inTails) / (double)(steps.Count - inTails);

        // In a state that is truly absorbing, actions go on being chosen. Without actions, there is no telling.
        ulong state = steps.StateKey(zeros.First());
        bool choosesOn = atEnds.Hits < 0.8 * lasts.Count(row => steps.StateKey(row) == state);
        bool mayAbsorb = !steps.HasFeatures && steps.Action is null && shareElsewhere == 0;
        return atEnds.Hits >= Audits.FewestCases && atEnds.Value > (2 * shareElsewhere) + 0.3 && !choosesOn && !mayAbsorb;
    }
}
