namespace RGtd;

/// <summary>What is known of a transition besides its features and its reward.</summary>
public readonly record struct StepDetails
{
    /// <summary>The importance ratio. The default is the ratio of the two probabilities, or 1 without them.</summary>
    public double? Ratio { get; init; }

    /// <summary>The target policy's probability of the action, which some rules need.</summary>
    public double? TargetProbability { get; init; }

    /// <summary>The behavior policy's probability of the action. Give both probabilities or neither.</summary>
    public double? BehaviorProbability { get; init; }

    /// <summary>Whether the next state is terminal.</summary>
    public bool Terminated { get; init; }

    /// <summary>Whether the episode is cut off here, though the next state has a value. Traces end here too.</summary>
    public bool Truncated { get; init; }

    internal double CheckedRatio(double reward)
    {
        if (TargetProbability is not null || BehaviorProbability is not null)
        {
            Guard.Probabilities(TargetProbability ?? double.NaN, BehaviorProbability ?? double.NaN);
        }

        double ratio = Ratio ?? TargetProbability / BehaviorProbability ?? 1;
        Guard.Outcome(reward, ratio);
        return ratio;
    }
}

/// <summary>The numbers of one transition, in a place that a batch of one row can point to.</summary>
internal sealed class SingleStep
{
    private readonly double[] _numbers = new double[4];
    private readonly bool[] _flags = new bool[2];

    public TransitionBatch AsBatch(ReadOnlySpan<double> features, double reward, ReadOnlySpan<double> nextFeatures, scoped in StepDetails details)
    {
        _numbers[0] = reward;
        _numbers[1] = details.CheckedRatio(reward);
        _numbers[2] = details.TargetProbability ?? 0;
        _numbers[3] = details.BehaviorProbability ?? 0;
        _flags[0] = details.Terminated;
        _flags[1] = details.Truncated;
        int probabilities = details.TargetProbability is null ? 0 : 1;
        return new(features, _numbers.AsSpan(0, 1), nextFeatures, _numbers.AsSpan(1, 1), _flags.AsSpan(0, 1))
        {
            TargetProbabilities = _numbers.AsSpan(2, probabilities),
            BehaviorProbabilities = _numbers.AsSpan(3, probabilities),
            Truncated = _flags.AsSpan(1, 1),
        };
    }
}
