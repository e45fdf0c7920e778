namespace RGtd.Analysis;

/// <summary>One row of a log: a state, and perhaps a step from it.</summary>
/// <param name="Action">The action's number; −1 if the row only shows a state.</param>
/// <param name="Reward">NaN if the row is no step, for want of a reward or of a next state.</param>
/// <param name="Next">The next state's row; −1 if nothing follows.</param>
/// <param name="Cluster">The number of its episode, or of the user who has several. It never falls.</param>
/// <param name="IsStart">Whether an episode starts here.</param>
/// <param name="Weight">The sampling weight. Their mean is 1.</param>
internal readonly record struct Decision(
    int Action, double Reward, int Next, int Cluster, bool IsStart, double Weight = 1)
{
    public bool IsStep => !double.IsNaN(Reward);

    /// <summary>Whether it is a step, or an episode's first action whose reward is not known.</summary>
    public bool IsDecision => IsStep || (IsStart && Action >= 0);
}

/// <summary>A policy to be ranked.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Choices">The ways in which it chooses, each with a probability for every action.</param>
/// <param name="ChoiceOf">For each row of the log, which of those it uses.</param>
internal sealed record Candidate(string Name, MatrixView Choices, int[] ChoiceOf)
{
    [MethodImpl(Hot.PerRow)]
    public ReadOnlySpan<double> At(int row) => Choices.Row(ChoiceOf[row]);
}

/// <summary>A log in memory, with its state's columns and what the candidates would do in each row.</summary>
/// <param name="Rows">Those of an episode are together and in order.</param>
/// <param name="State">The state of each row.</param>
/// <param name="Actions">The actions' labels.</param>
/// <param name="Candidates">The policies.</param>
internal sealed record DecisionTable(Decision[] Rows, StateSpace State, string[] Actions, Candidate[] Candidates)
{
    private readonly bool _goesOn = Array.Exists(Rows, row => row.Next >= 0);

    public int[] Steps { get; init; } = Where(Rows, row => row.IsStep);

    public int[] Starts { get; } = Where(Rows, row => row.IsStart);

    /// <summary>The logged probability of each row's action, if the log has that.</summary>
    public double[]? Propensities { get; init; }

    /// <summary>Whether the rewards are costs.</summary>
    public bool LowerIsBetter { get; init; }

    public double Discount { get; init; } = 1;

    /// <summary>The number of steps that count; null for all.</summary>
    public int? Horizon { get; init; }

    /// <summary>Whether no step counts but an episode's first.</summary>
    public bool IsOneStep => Discount == 0 || Horizon == 1 || !_goesOn;

    public int Clusters => Rows[^1].Cluster + 1;

    /// <summary>For each row, its share of the starts.</summary>
    public double[] StartShares { get; } = Shares(Array.ConvertAll(Rows, row => row.IsStart ? row.Weight : 0));

    /// <summary>For each row, its share of the decisions.</summary>
    public double[] DecisionShares { get; } = Shares(Array.ConvertAll(Rows, row => row.IsDecision ? row.Weight : 0));

    /// <summary>For each decision, π/μ − 1. Its mean is 0 if the behavior may take all that a candidate does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Surplus(Candidate candidate, double[] propensities)
    {
        var surplus = new double[Rows.Length];
        for (int row = 0; row < surplus.Length; row++)
        {
            bool counts = Rows[row].IsDecision && propensities[row] > 0;
            surplus[row] = counts ? (candidate.At(row)[Rows[row].Action] / propensities[row]) - 1 : 0;
        }

        return surplus;
    }

    /// <summary>Whether a row is where the row before it has led.</summary>
    [MethodImpl(Hot.PerRow)]
    public bool Follows(int row) => row > 0 && row < Rows.Length && Rows[row - 1].Next == row;

    /// <summary>A number for each of some rows, and 0 for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Each(int[] rows, Func<int, double> numberOf)
    {
        var numbers = new double[Rows.Length];
        foreach (int row in rows)
        {
            numbers[row] = numberOf(row);
        }

        return numbers;
    }

    /// <summary>The sum of the products of two numbers for each row, by cluster.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ByCluster(double[] left, double[] right)
    {
        var sums = new double[Clusters];
        for (int row = 0; row < Rows.Length; row++)
        {
            sums[Rows[row].Cluster] += left[row] * right[row];
        }

        return sums;
    }

    /// <summary>The whole of that sum, and its standard error if its mean is 0.</summary>
    public (double Sum, double Error) Test(double[] left, double[] right)
    {
        double[] sums = ByCluster(left, right);
        return (Loops.Sum(sums), Math.Sqrt(Loops.Dot(sums, sums)));
    }

    public static int[] Where(Decision[] rows, Func<Decision, bool> holds) =>
        [.. Enumerable.Range(0, rows.Length).Where(row => holds(rows[row]))];

    private static double[] Shares(double[] weights) => (weights.AsColumn() / Loops.Sum(weights)).AsArray();
}
