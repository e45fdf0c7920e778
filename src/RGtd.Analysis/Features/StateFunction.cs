namespace RGtd.Analysis;

/// <summary>φ·x for some fixed x, in the states of a log's steps.</summary>
internal sealed class StateFunction
{
    private readonly FeatureMap _features;
    private readonly double[] _weights;

    // The function's value in each state, where states have numbers.
    private readonly double[]? _byState;

    public StateFunction(FeatureMap features, Column weights)
    {
        _features = features;
        _weights = [.. weights];
        if (features is NumberedFeatures numbered)
        {
            _byState = [.. Enumerable.Range(0, numbered.States).Select(state => At(numbered.Of(state)))];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Here(StepBatch batch, int row) => _byState?[batch.States[row]] ?? At(_features.Here(batch, row));

    /// <summary>In the next state, where it is 0 after termination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(StepBatch batch, int row) =>
        batch.Terminated[row] ? 0 : _byState?[batch.NextStates[row]] ?? At(_features.Next(batch, row));

    private double At(FeatureRun features) => TensorPrimitives.Dot(features.Values, features.Within(_weights));
}
