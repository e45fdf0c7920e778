namespace RGtd.Analysis;

/// <summary>Checks of probability distributions.</summary>
internal static class Probabilities
{
    public const double Tolerance = 1e-6;

    /// <summary>Why a number is no probability, or null if it is one.</summary>
    public static string? Fault(double value) => value is >= 0 and <= 1 + Tolerance
        ? null
        : Invariant($"{value} is not a probability") + (value < 0 ? ". If these are log-probabilities, take their exponential first" : "");

    /// <summary>A copy that sums to 1, as the original must within the tolerance.</summary>
    public static double[] Normalize(double[]? values, int count, string name)
    {
        if (values?.Length != count)
        {
            throw new ArgumentException(Invariant($"{name} has {values?.Length ?? 0} values, but {count} are needed."));
        }

        for (int i = 0; i < count; i++)
        {
            if (Fault(values[i]) is { } fault)
            {
                throw new ArgumentException(Invariant($"{name}[{i}]: {fault}."));
            }
        }

        double sum = values.Sum();
        return Math.Abs(sum - 1) <= Tolerance
            ? Array.ConvertAll(values, value => value / sum)
            : throw new ArgumentException(Invariant($"{name} sums to {sum:G9}, but probabilities must sum to 1."));
    }
}
