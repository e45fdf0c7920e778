namespace RGtd.Analysis;

/// <summary>
/// ψ of a log's states: a constant, the state's own features, and Gaussian bumps exp(−‖s∘x − centre‖²/width), where x
/// has the state's axes and s their scales.
/// </summary>
internal sealed class AutomaticFeatures
{
    private const int SampleSize = 3000;
    private const int MostWeights = 1500;
    private const int StepsPerWeight = 12;
    private const int FewestBumps = 8;

    // A bump's width is a multiple of the squared distance to this one of the other centres.
    private const int Neighbour = 4;

    private readonly StateSpace _state;
    private readonly double[] _scales;
    private readonly double[][] _centres;
    private readonly double[] _sharpnesses;
    private readonly int _firstBump;

    // The exponents are x, ‖s∘x‖² and 1, times this.
    private readonly MatrixView _exponents;

    /// <param name="table">The log.</param>
    /// <param name="recipe">What to make. A small log gets less.</param>
    /// <param name="scales">s.</param>
    /// <param name="rows">The rows among which centres are drawn.</param>
    /// <param name="random">Draws them.</param>
    public AutomaticFeatures(DecisionTable table, Recipe recipe, double[] scales, int[] rows, Random random)
    {
        _state = table.State;
        _scales = scales;
        int budget = Math.Min(MostWeights, table.Steps.Length / StepsPerWeight) / table.Actions.Length;
        _firstBump = 1 + (recipe.HasRamps && _state.Count <= budget / 2 ? _state.Count : _state.FirstRamp);
        double[][] sample = Array.ConvertAll(random.GetItems(rows, SampleSize), PointOf);
        _centres = Draw(sample, Math.Clamp(budget - _firstBump, FewestBumps, recipe.Bumps), random);

        double ReachOf(double[] centre) =>
            _centres.Select(other => Loops.SquaredDistance(centre, other)).Order().Take(Neighbour + 1).Last();
        _sharpnesses = Array.ConvertAll(_centres, centre => 1 / Math.Max(1e-9, recipe.Width * ReachOf(centre)));
        _exponents = MatrixView.Zeros(scales.Length + 2, _centres.Length);
        foreach ((int bump, double[] centre) in _centres.Index())
        {
            double[] factors = [.. centre.Zip(scales, (at, scale) => 2 * at * scale), -1, -Loops.Dot(centre, centre)];
            for (int input = 0; input < factors.Length; input++)
            {
                _exponents[input, bump] = factors[input] * _sharpnesses[bump];
            }
        }
    }

    public int Count => _firstBump + _centres.Length;

    /// <summary>Writes ψ of some rows into the top of some room, and gives that part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MatrixView Write(ReadOnlySpan<int> rows, MatrixView room)
    {
        // Products of smaller bumps would be subnormal, and slow.
        const double LeastExponent = -40;
        MatrixView features = room.SomeRows(0, rows.Length);
        features.Clear();
        int axes = _scales.Length;
        MatrixView inputs = MatrixView.Zeros(rows.Length, axes + 2);
        var terms = new Term[_state.MostTerms];
        for (int place = 0; place < rows.Length; place++)
        {
            features[place, 0] = 1;
            inputs[place, axes + 1] = 1;
            foreach ((int feature, double value) in _state.Write(rows[place], terms))
            {
                if (1 + feature < _firstBump)
                {
                    features[place, 1 + feature] = value;
                }

                if (feature < axes)
                {
                    inputs[place, feature] = value;
                    inputs[place, axes] += value * value * _scales[feature] * _scales[feature];
                }
            }
        }

        MatrixView bumps = features.SomeColumns(_firstBump, _centres.Length);
        BlockedProduct.Add(bumps, inputs, _exponents);
        for (int place = 0; place < rows.Length; place++)
        {
            TensorPrimitives.MaxNumber(bumps.Row(place), LeastExponent, bumps.Row(place));
            TensorPrimitives.Exp(bumps.Row(place), bumps.Row(place));
        }

        return features;
    }

    /// <summary>How ψ·θ changes along each axis at a row, if there are no ramps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Gradient(int row, ReadOnlySpan<double> features, ReadOnlySpan<double> theta)
    {
        double[] point = PointOf(row);
        double[] gradient = [.. theta.Slice(1, point.Length)];
        for (int bump = 0; bump < _centres.Length; bump++)
        {
            double pull = 2 * _sharpnesses[bump] * features[_firstBump + bump] * theta[_firstBump + bump];
            for (int axis = 0; axis < point.Length; axis++)
            {
                gradient[axis] += pull * (_centres[bump][axis] - point[axis]) * _scales[axis];
            }
        }

        return gradient;
    }

    /// <summary>
    /// Each further centre is drawn by the root of its distance from the nearest so far. So they spread out, and are
    /// still denser where the sample is. There are fewer if the points run out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Draw(double[][] sample, int count, Random random)
    {
        double[] chances = [.. sample.Select(_ => double.PositiveInfinity)];
        List<double[]> centres = [];
        for (int next = 0; centres.Count < count && chances[next] > 0;)
        {
            centres.Add(sample[next]);
            double total = 0;
            for (int point = 0; point < sample.Length; point++)
            {
                double distance = Math.Sqrt(Loops.SquaredDistance(sample[point], sample[next]));
                chances[point] = Math.Min(chances[point], Math.Sqrt(distance));
                total += chances[point];
            }

            next = Loops.PlaceAt(random.NextDouble() * total, chances);
        }

        return [.. centres];
    }

    private double[] PointOf(int row) => _state.PointOf(row, _scales);
}
