namespace RGtd.Analysis;

/// <summary>The normal equations of a sparse regression, without one fold of the examples.</summary>
/// <param name="Gram">Σ wxxᵀ.</param>
/// <param name="Moments">Σ wxy.</param>
internal sealed record FoldSums(SparseRows Gram, double[] Moments)
{
    public const int Folds = 4;

    private const int MostIterations = 200;

    /// <summary>Those without each fold, and last those of all examples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FoldSums[] Of(ActionDesign design, Example[] examples, int[] folds)
    {
        int features = design.Groups.Length;
        SparseRows byExample = RowsOf(design, examples);
        SparseRows byFeature = byExample.Transposed();
        var grams = Enumerable.Range(0, Folds + 1).Select(_ => new SparseRows.Builder(features, 0)).ToArray();
        double[][] moments = Array.ConvertAll(grams, _ => new double[features]);

        // One row of each fold's own Gram matrix at a time. The further fold stays empty.
        MatrixView products = MatrixView.Zeros(Folds + 1, features);
        HashSet<int> met = [];
        for (int feature = 0; feature < features; feature++)
        {
            var sums = new double[Folds + 1];
            ReadOnlySpan<int> users = byFeature.Columns(feature);
            ReadOnlySpan<double> values = byFeature.Values(feature);
            for (int place = 0; place < users.Length; place++)
            {
                int user = users[place];
                double weighted = values[place] * examples[user].Weight;
                sums[folds[user]] += weighted * examples[user].Target;
                byExample.AddRow(user, weighted, products.Row(folds[user]));
            }

            // A rare feature meets only a few others.
            bool isRare = users.Length < features;
            foreach (int user in isRare ? users : [])
            {
                met.UnionWith(byExample.Columns(user).ToArray());
            }

            foreach (int other in isRare ? met : Enumerable.Range(0, features))
            {
                Move(products, other, grams);
            }

            met.Clear();
            for (int fold = 0; fold <= Folds; fold++)
            {
                grams[fold].EndRow();
                moments[fold][feature] = sums.Sum() - sums[fold];
            }
        }

        return [.. grams.Zip(moments, (gram, own) => new FoldSums(gram.Matrix, own))];
    }

    /// <summary>The sum of squared errors of some weights, less that of predicting 0.</summary>
    public double Loss(double[] weights) => Loops.Dot(weights, Gram.Times(weights)) - (2 * Loops.Dot(weights, Moments));

    /// <summary>Ridge weights, by conjugate gradients that are scaled by the diagonal.</summary>
    /// <param name="penalties">One for each feature.</param>
    /// <param name="guess">Where to start.</param>
    /// <param name="tolerance">The gain in loss that is not worth another step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(double[] penalties, double[] guess, double tolerance)
    {
        double DiagonalAt(double penalty, int row) =>
            penalty + (Gram.Columns(row).IndexOf(row) is >= 0 and var own ? Gram.Values(row)[own] : 0);
        Column diagonal = Column.Build.DenseOfEnumerable(penalties.Select(DiagonalAt));
        Column Times(Column x) => Gram.Times(x.AsArray()).AsColumn() + x.PointwiseMultiply(penalties.AsColumn());

        Column weights = guess.AsColumn();
        Column residual = Moments.AsColumn() - Times(weights);
        Column direction = residual.PointwiseDivide(diagonal);
        double gain = residual * direction;
        for (int iteration = 0; iteration < MostIterations && gain > tolerance; iteration++)
        {
            Column image = Times(direction);
            double length = gain / (direction * image);
            weights += length * direction;
            residual -= length * image;
            Column scaled = residual.PointwiseDivide(diagonal);
            double nextGain = residual * scaled;
            direction = scaled + (nextGain / gain * direction);
            gain = nextGain;
        }

        return weights.AsArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SparseRows RowsOf(ActionDesign design, Example[] examples)
    {
        int size = Math.Max(design.Groups.Length, examples.Length);
        var rows = new SparseRows.Builder(size, examples.Length * design.Of(0, 0).Length);
        for (int row = 0; row < size; row++)
        {
            foreach (Term term in row < examples.Length ? design.Of(examples[row].Row, examples[row].Action) : [])
            {
                rows.Add(term.Place, term.Value);
            }

            rows.EndRow();
        }

        return rows.Matrix;
    }

    /// <summary>Gives each fold the other folds' products in one column, and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Move(MatrixView products, int column, SparseRows.Builder[] grams)
    {
        double total = 0;
        for (int fold = 0; fold < Folds; fold++)
        {
            total += products[fold, column];
        }

        for (int fold = 0; fold <= Folds; fold++)
        {
            grams[fold].Add(column, total - products[fold, column]);
            products[fold, column] = 0;
        }
    }
}
