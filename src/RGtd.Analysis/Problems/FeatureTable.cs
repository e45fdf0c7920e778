namespace RGtd.Analysis;

/// <summary>Checks and completes the features of a problem.</summary>
internal static class FeatureTable
{
    /// <param name="given">The features as [state][feature], or null for one-hot states.</param>
    /// <param name="terminal">Which states are terminal, and so get zeros.</param>
    public static double[][] Read(double[][]? given, bool intercept, bool[] terminal)
    {
        int states = terminal.Length;
        if (given is not null && given.Length != states)
        {
            throw new ArgumentException(
                Invariant($"features has {given.Length} rows, but there are {states} states. ")
                + "Its shape is [state][feature].");
        }

        int width = given?[Array.IndexOf(terminal, false)]?.Length ?? states;
        int count = width + (intercept ? 1 : 0);
        if (given is null && count > Limits.ProblemFeatures)
        {
            throw new ArgumentException(
                Invariant($"{states:N0} tabular states are too many for this, which takes at most ")
                + Invariant($"{Limits.ProblemFeatures:N0} features. Only solve takes more, and without an intercept."));
        }

        Guard.FeatureCount(count, Limits.ProblemFeatures);
        double[][]? table = given?.Select((row, state) => terminal[state] ? new double[width] : row).ToArray();
        foreach ((int state, double[] row) in table?.Index() ?? [])
        {
            Guard.Features(row, width, Invariant($"features[{state}]"));
        }

        FeatureMap plain = table is null ? new OneHotFeatures(states) : new TableFeatures(table);
        var features = (NumberedFeatures)(intercept ? plain.WithConstant() : plain);
        return [.. terminal.Select((isTerminal, state) => isTerminal ? new double[count] : features.InFull(state))];
    }
}
