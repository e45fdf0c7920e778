using RGtd.Rules;

namespace RGtd.Kernels;

/// <summary>Runs a rule's own method, with none of the compiler's passes. It serves debuggers, and tests as a second opinion.</summary>
internal sealed class WrittenRule
{
    private readonly Algorithm _algorithm;
    private readonly RuleVariant _variant;
    private readonly RuleMemory _memory;
    private readonly int _featureCount;

    public WrittenRule(Algorithm algorithm, int featureCount, FieldValues fields)
    {
        _algorithm = algorithm;
        _variant = algorithm.Variant;
        _featureCount = featureCount;
        _memory = new(algorithm);
        foreach ((RuleField field, double[] values) in _variant.Vectors.Zip(fields.Vectors))
        {
            _memory.Write(field.Name, new Vector(values));
        }

        foreach ((RuleField field, double value) in _variant.Scalars.Zip(fields.Scalars))
        {
            _memory.Write(field.Name, value);
        }
    }

    public FieldValues Fields => new(
        [.. _variant.Vectors.Select(each => Enumerable.Range(0, _featureCount).Select(i => _memory.Vectors[each.Name][i]).ToArray())],
        [.. _variant.Scalars.Select(each => _memory.Scalars[each.Name])]);

    /// <param name="features">φ.</param>
    /// <param name="nextFeatures">φ′.</param>
    /// <param name="columns">The numbers of the step, in the order of <see cref="StepColumn"/>.</param>
    /// <param name="stepSize">α.</param>
    public void Apply(double[] features, double[] nextFeatures, double[] columns, double stepSize)
    {
        Step step = Describe(column => columns[(int)column]) with
        {
            Features = new(features),
            NextFeatures = new(nextFeatures),
            StepSize = stepSize,
        };
        if (step.IsFirst)
        {
            ClearTraces();
        }

        Vector.FeatureCount = _featureCount;
        _algorithm.Rule.AsWritten!(_memory, in step);
        foreach (StepColumn column in Enum.GetValues<StepColumn>())
        {
            _memory.Write(Remembered(column), columns[(int)column]);
        }
    }

    private static string Remembered(StepColumn column) => $"last.{column}";

    private Step Describe(Func<StepColumn, double> now)
    {
        bool isFirst = now(StepColumn.First) != 0;
        bool isTruncated = now(StepColumn.Truncated) != 0;
        double ratio = now(StepColumn.Ratio);
        double Last(StepColumn column) => _memory.Scalars.GetValueOrDefault(Remembered(column));
        return new()
        {
            Reward = now(StepColumn.Reward),
            Discount = now(StepColumn.Discount),
            Ratio = ratio,
            TargetProbability = now(StepColumn.TargetProbability),
            BehaviorProbability = now(StepColumn.BehaviorProbability),
            ValueWeight = _algorithm.Importance == Importance.Next ? 1 : ratio,
            GradientWeight = _algorithm.Importance == Importance.All ? ratio : 1,
            StepRatio = _algorithm.StepRatio,
            TraceDecay = _algorithm.TraceDecay,
            NextTraceDecay = isTruncated ? 0 : _algorithm.TraceDecay,
            Count = now(StepColumn.Count),
            Terminated = now(StepColumn.Terminated) != 0,
            Truncated = isTruncated,
            IsFirst = isFirst,
            AfterTermination = Last(StepColumn.Terminated) != 0,
            AfterTruncation = Last(StepColumn.Truncated) != 0,
            LastDiscount = isFirst ? 0 : Last(StepColumn.Discount),
            LastRatio = isFirst ? 1 : Last(StepColumn.Ratio),
            LastTargetProbability = isFirst ? 1 : Last(StepColumn.TargetProbability),
            LastBehaviorProbability = isFirst ? 1 : Last(StepColumn.BehaviorProbability),
        };
    }

    private void ClearTraces()
    {
        foreach (RuleField field in _variant.Vectors.Where(field => field.IsTrace))
        {
            _memory.Write(field.Name, Vector.Zero);
        }

        foreach (RuleField field in _variant.Scalars.Where(field => field.IsTrace))
        {
            _memory.Write(field.Name, 0);
        }
    }
}
