using System.Numerics.Tensors;

namespace RGtd.Analysis;

/// <summary>Numbers the different states of a log that has few, so that each can have values of its own.</summary>
/// <param name="KindOf">For each state of the table, its number among the different ones.</param>
/// <param name="Count">How many are different.</param>
internal sealed record DistinctStates(int[] KindOf, int Count)
{
    private const int StepsEach = 5;

    /// <summary>Null if states do not recur often enough.</summary>
    public static DistinctStates? Find(DecisionTable table)
    {
        // One column of labels says nothing of which states are alike, so there features could do no better.
        bool isLabel = table.Columns.Length == 1 && table.States.Values.All(value => !(Math.Abs(value % 1) > 0));
        int most = Math.Max(1, table.Steps.Length / (isLabel ? 2 : StepsEach * table.Actions.Length));
        var kinds = new Dictionary<int, int>(new SameState(table.States));
        var kindOf = new int[table.States.Rows];
        for (int state = 0; state < kindOf.Length && kinds.Count <= most; state++)
        {
            kindOf[state] = kinds.TryAdd(state, kinds.Count) ? kinds.Count - 1 : kinds[state];
        }

        return kinds.Count <= most ? new(kindOf, kinds.Count) : null;
    }

    /// <summary>Whether a candidate does the same, up to rounding, in all steps from states that are the same.</summary>
    public bool Determine(Candidate candidate, Choice[] steps)
    {
        const double Rounding = 0.01;
        var examples = new int[Count];
        Array.ForEach(steps, step => examples[KindOf[step.State]] = step.State);
        MatrixView chances = candidate.Chances;
        double Gap(int state) =>
            TensorPrimitives.Distance<double>(chances.Row(state), chances.Row(examples[KindOf[state]]));
        return Array.TrueForAll(steps, step => Gap(step.State) <= Rounding);
    }
}

/// <summary>Compares rows of a table by their values. A blank is equal to a blank.</summary>
internal sealed class SameState(MatrixView states) : IEqualityComparer<int>
{
    public bool Equals(int x, int y) => states.Row(x).SequenceEqual(states.Row(y));

    public int GetHashCode(int obj)
    {
        HashCode hash = default;
        foreach (double value in states.Row(obj))
        {
            hash.Add(value);
        }

        return hash.ToHashCode();
    }
}
