using System.Diagnostics.CodeAnalysis;

namespace RGtd;

/// <summary>Checks of arguments. The messages read well on a command line too.</summary>
internal static class Guard
{
    public const int MaxDenseFeatures = 1 << 20;
    public const int MaxSparseFeatures = 1 << 26;

    // The lower limit keeps the reciprocal finite.
    public static double Positive(double value, string what) => value is >= 1e-300 and <= double.MaxValue
        ? value
        : throw new ArgumentException(Invariant($"{what} is {value}. It must be a finite number above 0."));

    public static double NotNegative(double value, string what) => value is >= 0 and <= double.MaxValue
        ? value
        : throw new ArgumentException(Invariant($"{what} is {value}. It must be a finite number, 0 or more."));

    public static double Discount(double value) => value is >= 0 and <= 1
        ? value
        : throw new ArgumentException(Invariant($"The discount (gamma) is {value}. It must be from 0 to 1."));

    public static double TraceDecay(double value) => value is >= 0 and <= 1
        ? value + 0.0
        : throw new ArgumentException(Invariant($"The trace decay (lambda) is {value}. It must be from 0 to 1."));

    public static long InRange(long value, long least, long most, string what) => value >= least && value <= most
        ? value
        : throw new ArgumentException(Invariant($"{what} is {value}. It must be from {least:N0} to {most:N0}."));

    public static int FeatureCount(int value, int most) => (int)InRange(value, 1, most, "The feature count");

    public static T Defined<T>(T value)
        where T : struct, Enum => Enum.IsDefined(value) ? value : throw new ArgumentException($"{value} is not a member of {typeof(T).Name}.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Features(ReadOnlySpan<double> values, int count, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if (values.Length != count || !Magnitude.IsFinite(values))
        {
            RefuseFeatures(values, count, name);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Outcome(double reward, double ratio)
    {
        if (!(double.IsFinite(reward) && ratio is >= 0 and <= double.MaxValue))
        {
            RefuseOutcome(reward, ratio);
        }
    }

    /// <summary>Densities may pass 1.</summary>
    public static void Probabilities(double target, double behavior)
    {
        NotNegative(target, "The target probability");
        Positive(behavior, "The behavior probability");
    }

    public static NotSupportedException NeedsLanes() => new(
        "Single precision is for compiled rules in lanes, as in a LearnerSet or an experiment. One learner, sparse states and "
        + "rules as written use double.");

    public static ArgumentException NeedsProbabilities(Algorithm algorithm) => new(
        $"{algorithm} needs the target's and the behavior's probabilities of each action, and their ratio is not enough.");

    public static ArgumentException UnmarkedGap(long update) => new(
        Invariant($"The features of update {update} are not the next features of the one before, and there is a ")
        + "trace. If an episode ended, mark it as terminated or Truncated, or call EndTrajectory(). If it goes "
        + "on, as in Expected Sarsa, create the learner with LearnerOptions.AtGap = Gap.Carry.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        for (int i = Magnitude.IsFinite(values) ? values.Length : 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }

    [DoesNotReturn]
    private static void RefuseFeatures(ReadOnlySpan<double> values, int count, string name)
    {
        int bad = FirstNotFinite(values);
        throw new ArgumentException(
            values.Length != count
                ? Invariant($"{name} has {values.Length} values, but {count} are needed.")
                : Invariant($"{name}[{bad}] is {values[bad]}. It must be finite."),
            name);
    }

    [DoesNotReturn]
    private static void RefuseOutcome(double reward, double ratio) => throw (double.IsFinite(reward)
        ? new ArgumentException(Invariant($"The importance ratio is {ratio}. It must be a finite number, 0 or more."), nameof(ratio))
        : new ArgumentException(Invariant($"The reward is {reward}. It must be finite."), nameof(reward)));
}
