namespace RGtd.Kernels;

/// <summary>Runs each learner by its rule's own method.</summary>
internal sealed class WrittenBank(KernelPlan plan, int learners)
    : LaneBank(plan, learners, BlockLayout.Of(plan.Algorithm, plan.Count))
{
    private readonly Algorithm?[] _algorithms = new Algorithm?[learners];

    public override void Load(int lane, Algorithm algorithm, FieldValues fields)
    {
        _algorithms[lane] = algorithm;
        base.Load(lane, algorithm, fields);
    }

    public override void Replace(int lane, int last)
    {
        _algorithms[lane] = _algorithms[last];
        _algorithms[last] = null;
        base.Replace(lane, last);
    }

    protected override void Learn(in SweepCall call)
    {
        for (int lane = 0; lane < _algorithms.Length && _algorithms[lane] is { } algorithm; lane++)
        {
            var rule = new WrittenRule(algorithm, Plan.FeatureCount, Read(lane));
            for (int row = 0; row < call.Rows; row++)
            {
                Apply(rule, call.Slice(row, 1), lane);
            }

            Write(lane, rule.Fields);
        }
    }

    private static double At(ref byte first, nint index) => Unsafe.Add(ref Unsafe.As<byte, double>(ref first), index);

    private void Apply(WrittenRule rule, in SweepCall step, int lane)
    {
        bool hasOwnStream = Plan.Shape == KernelShape.OwnStreams;
        int stream = hasOwnStream ? lane : 0;
        int spacing = hasOwnStream ? Width : 1;
        int firstFeature = ((stream & -spacing) * Plan.FeatureCount) + (stream % spacing);

        var features = new double[Plan.FeatureCount];
        var nextFeatures = new double[Plan.FeatureCount];
        for (int i = 0; i < features.Length; i++)
        {
            features[i] = At(ref step.Features, firstFeature + (i * spacing));
            nextFeatures[i] = At(ref step.NextFeatures, firstFeature + (i * spacing));
        }

        var columns = new double[StepColumns.Kinds];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = At(ref step.Columns, (column * step.ColumnStride) + stream);
        }

        double stepSize = At(ref step.StepSizes, Plan.Shape == KernelShape.SharedStream ? lane : 0);
        rule.Apply(features, nextFeatures, columns, stepSize);
    }
}
