using MathNet.Numerics.Optimization;

namespace RGtd.Analysis;

/// <summary>
/// Multinomial logistic regression on standardized features, with a standard normal prior on each weight.
/// </summary>
internal sealed class LogisticModel
{
    private const int MostIterations = 200;

    // The intercepts are hardly held back, so that a rare action keeps its share.
    private const double InterceptPenalty = 0.01;

    private readonly int _actions;
    private readonly double[] _means;
    private readonly double[] _scales;

    // For each action, a weight for each feature and then the intercept.
    private double[] _weights;
    private double _leastLoss = double.PositiveInfinity;

    /// <param name="examples">At least one.</param>
    /// <param name="start">A model of like data, to start the search from.</param>
    public LogisticModel(IReadOnlyList<Example> examples, int actions, LogisticModel? start)
    {
        _actions = actions;
        IEnumerable<int> features = Enumerable.Range(0, examples[0].Features.Length);
        _means = [.. features.Select(i => examples.Average(example => example.Features[i]))];
        _scales = [.. features.Select(i => Scale(examples.Select(example => example.Features[i] - _means[i])))];
        _weights = start?._weights ?? new double[actions * Width];
        Example Scaled(Example example) => new([.. Standardize(example.Features, new double[Width])], example.Action);
        Fit([.. examples.Select(Scaled)]);
    }

    private int Width => _means.Length + 1;

    public double Probability(ReadOnlySpan<double> features, int action)
    {
        Span<double> chances = stackalloc double[_actions];
        Probabilities(features, chances);
        return Math.Max(chances[action], 1e-12);
    }

    public void Probabilities(ReadOnlySpan<double> features, Span<double> chances)
    {
        Span<double> inputs = Standardize(features, stackalloc double[Width]);
        Predict(_weights, inputs, chances);
    }

    private static double Scale(IEnumerable<double> deviations) =>
        Math.Sqrt(deviations.Average(deviation => deviation * deviation)) is > 0 and var spread ? 1 / spread : 0;

    private void Fit(Example[] examples)
    {
        var search = new LimitedMemoryBfgsMinimizer(1e-6, 1e-9, 1e-10, memory: 10, MostIterations);
        try
        {
            IObjectiveFunction loss = ObjectiveFunction.Gradient(point => Loss([.. point], examples));
            search.FindMinimum(loss, Column.Build.DenseOfArray(_weights));
        }
        catch (Exception stop) when (stop is OptimizationException or ArgumentException)
        {
            // The best weights so far are kept, and the held-out loss says what they are worth.
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Value, Column Gradient) Loss(double[] weights, Example[] examples)
    {
        double PullOfPrior(double weight, int i) => i % Width == Width - 1 ? InterceptPenalty * weight : weight;
        double[] gradient = [.. weights.Select(PullOfPrior)];
        double loss = TensorPrimitives.Dot(gradient, weights) / 2;
        var chances = new double[_actions];
        foreach ((double[] inputs, int taken) in examples)
        {
            Predict(weights, inputs, chances);
            loss -= Math.Log(Math.Max(chances[taken], double.Epsilon));
            chances[taken] -= 1;
            for (int action = 0; action < _actions; action++)
            {
                Loops.AddTo(gradient.AsSpan(action * Width, Width), chances[action], inputs);
            }
        }

        if (loss < _leastLoss)
        {
            _leastLoss = loss;
            _weights = weights;
        }

        return (loss / examples.Length, gradient.AsColumn() / examples.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(double[] weights, ReadOnlySpan<double> inputs, Span<double> chances)
    {
        double most = double.NegativeInfinity;
        for (int action = 0; action < _actions; action++)
        {
            chances[action] = Loops.Dot(weights.AsSpan(action * Width, Width), inputs);
            most = Math.Max(most, chances[action]);
        }

        double sum = 0;
        foreach (ref double chance in chances)
        {
            chance = Math.Exp(chance - most);
            sum += chance;
        }

        foreach (ref double chance in chances)
        {
            chance /= sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> Standardize(ReadOnlySpan<double> features, Span<double> inputs)
    {
        for (int i = 0; i < features.Length; i++)
        {
            inputs[i] = (features[i] - _means[i]) * _scales[i];
        }

        inputs[^1] = 1;
        return inputs;
    }

    public sealed record Example(double[] Features, int Action);
}
