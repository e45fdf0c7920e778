using System.Runtime.InteropServices;

namespace RGtd.Analysis;

/// <summary>
/// LSTD-Q with one feature for each state and action, for a log that has few different states. That is the value in
/// the model which the log's own means make, and the sparse equations of <c>solve</c> give it. An action that a state
/// has no step for stands for the mean of the steps there.
/// </summary>
internal sealed class TabularValues
{
    private const int StepsEach = 5;

    private readonly int[] _stateOf;
    private readonly int _states;

    private TabularValues(int[] stateOf, int states)
    {
        _stateOf = stateOf;
        _states = states;
    }

    public string Method => Invariant($"exact action values for {_states:N0} different states");

    /// <summary>Null if states do not recur often enough.</summary>
    public static TabularValues? For(DecisionTable table)
    {
        // One column of labels says nothing of which states are alike, so there features could do no better.
        StateColumn[] columns = table.State.Columns;
        bool isLabel = columns is [var only] && only.Values.All(double.IsInteger);
        int most = Math.Max(1, table.Steps.Length / (isLabel ? 2 : StepsEach * table.Actions.Length));
        var stateOf = new int[table.Rows.Length];
        Dictionary<(int, double), int> states = new() { [default] = 0 };
        foreach (StateColumn column in columns.TakeWhile(_ => states.Count <= most))
        {
            states = [];
            for (int row = 0; row < stateOf.Length && states.Count <= most; row++)
            {
                (int, double) key = (stateOf[row], column.Values[row]);
                stateOf[row] = states.TryAdd(key, states.Count) ? states.Count - 1 : states[key];
            }
        }

        return states.Count <= most ? new(stateOf, states.Count) : null;
    }

    /// <summary>Whether a candidate does the same, up to rounding, in all steps from one state.</summary>
    public bool Determines(DecisionTable table, Candidate candidate)
    {
        const double Rounding = 0.01;
        var examples = new int[_states];
        Array.ForEach(table.Steps, step => examples[_stateOf[step]] = step);
        double Gap(int step) => TensorPrimitives.Distance(candidate.At(step), candidate.At(examples[_stateOf[step]]));
        return Array.TrueForAll(table.Steps, step => Gap(step) <= Rounding);
    }

    /// <summary>For each row, a candidate's chance of taking an action that no step from that state has.</summary>
    public double[] Unseen(DecisionTable table, Candidate candidate)
    {
        MatrixView isSeen = MatrixView.Zeros(_states, table.Actions.Length);
        int[] counted = Array.FindAll(table.Steps, step => table.Rows[step].Weight > 0);
        Array.ForEach(counted, step => isSeen[_stateOf[step], table.Rows[step].Action] = 1);
        double UnseenAt(int state, int row) =>
            TensorPrimitives.Sum(candidate.At(row)) - Loops.Dot(candidate.At(row), isSeen.Row(state));
        return [.. _stateOf.Select(UnseenAt)];
    }

    /// <param name="table">The log.</param>
    /// <param name="policy">The policy.</param>
    /// <param name="weights">How much each step counts among those of its state and action.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ActionFit Fit(DecisionTable table, Candidate policy, double[] weights, CancellationToken cancellation)
    {
        Decision[] rows = table.Rows;
        int PairOf(int step) => (_stateOf[step] * table.Actions.Length) + rows[step].Action;
        double[] ofPairs = Sums(table.Steps, PairOf, _states * table.Actions.Length, step => weights[step]);
        double[] ofStates = ByState(table.Steps, step => weights[step]);
        double ShareOf(int step, double total) => total > 0 ? weights[step] / total : 0;

        // Each step's chance to be the policy's from its state.
        double[] unseen = Unseen(table, policy);
        double[] chances = table.Each(table.Steps, step =>
            (policy.At(step)[rows[step].Action] * ShareOf(step, ofPairs[PairOf(step)]))
            + (unseen[step] * ShareOf(step, ofStates[_stateOf[step]])));
        double[] totals = ByState(table.Steps, step => chances[step]);
        chances = table.Each(table.Steps, step => chances[step] > 0 ? chances[step] / totals[_stateOf[step]] : 0);

        (double[] values, Stage[] stages) = Solve(table, chances, cancellation);
        Stage OfRows(Stage stage)
        {
            double[] later = Array.ConvertAll(_stateOf, state => stage.Later[state]);
            double Onward(int step) => rows[step].Next < 0 ? 0 : table.Discount * later[rows[step].Next];
            double PartOfMean(int step) => ShareOf(step, ofPairs[PairOf(step)]) * (rows[step].Reward + Onward(step));
            double[] means = Sums(table.Steps, PairOf, ofPairs.Length, PartOfMean);
            double[] now = table.Each(table.Steps, step => means[PairOf(step)]);
            return new(now, later, table.Each(table.Steps, step => stage.Weights[_stateOf[step]] * chances[step]));
        }

        double[] stateValues = Array.ConvertAll(_stateOf, state => values[state]);
        ActionFit fit = ActionFit.Of(table, stateValues, [.. stages.Select(OfRows)]);
        return fit with { Parameters = ofPairs.Count(weight => weight > 0) };
    }

    private static double[] Sums(int[] rows, Func<int, int> groupOf, int groups, Func<int, double> numberOf)
    {
        var sums = new double[groups];
        Array.ForEach(rows, row => sums[groupOf(row)] += numberOf(row));
        return sums;
    }

    private double[] ByState(int[] rows, Func<int, double> numberOf) =>
        Sums(rows, row => _stateOf[row], _states, numberOf);

    /// <summary>V = R + γPV, and the discounted visits of each state.</summary>
    private (double[] Values, Stage[] Stages) Solve(
        DecisionTable table, double[] chances, CancellationToken cancellation)
    {
        double[] shares = table.StartShares;
        double[] start = ByState(table.Starts, row => shares[row]);
        double[] rewards = ByState(table.Steps, row => chances[row] * table.Rows[row].Reward);
        var moves = Enumerable.Range(0, _states).ToDictionary(state => (From: state, To: state), _ => -1.0);
        foreach (int step in table.Steps.Where(step => table.Rows[step].Next >= 0))
        {
            (int, int) move = (_stateOf[step], _stateOf[table.Rows[step].Next]);
            CollectionsMarshal.GetValueRefOrAddDefault(moves, move, out _) += table.Discount * chances[step];
        }

        // This is γP − I.
        IEnumerable<Entry> entries = moves.Select(move => new Entry(move.Key.From, move.Key.To, move.Value));
        var interaction = new SparseRows(_states, entries);
        if (table.Horizon is { } horizon)
        {
            SparseRows transposed = interaction.Transposed();
            double[] Moved(SparseRows by, double[] x) => [.. by.Times(x).AsColumn() + x.AsColumn()];
            double[] Backup(double[] later) => [.. Moved(interaction, later).AsColumn() + rewards.AsColumn()];
            return Stage.Induct(horizon, Backup, start, visits => Moved(transposed, visits));
        }

        // States that never lead to an end have no value without a discount.
        var equations = new TabularEquations([.. Enumerable.Repeat(1.0, _states)], interaction, rewards, cancellation);
        bool isUndefined = equations.Rank < equations.FeatureRank && equations.FreeNorm(start.AsColumn()) > 1e-6;
        double[] values = [.. equations.Limit * (isUndefined ? double.NaN : 1)];
        return (values, [new(values, values, [.. equations.Adjoint(start.AsColumn())])]);
    }
}
