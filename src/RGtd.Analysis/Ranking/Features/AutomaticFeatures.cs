namespace RGtd.Analysis;

/// <summary>ψ of a table's states: a constant, a curve for each column, and bumps in a stretched space.</summary>
internal sealed class AutomaticFeatures
{
    private const int SampleSize = 4000;

    private readonly StateSpace _space;
    private readonly MatrixView _stretch;

    /// <param name="table">The log.</param>
    /// <param name="space">Its states as points.</param>
    /// <param name="stretch">The matrix that a point is multiplied by, before distances are taken.</param>
    /// <param name="recipe">What to make.</param>
    /// <param name="random">Draws the bumps.</param>
    public AutomaticFeatures(DecisionTable table, StateSpace space, MatrixView stretch, Recipe recipe, Random random)
    {
        _space = space;
        _stretch = stretch;
        Recipe = recipe.Within(table, space);
        int[] sample = Array.ConvertAll(random.GetItems(table.Steps, SampleSize), step => step.State);
        Bumps = new(Stretched(sample), Recipe, random);
        CurveLength = Recipe.Knots == 0 ? stretch.Columns : space.CurveLength(Recipe.Knots);
    }

    public Recipe Recipe { get; }

    public Bumps Bumps { get; }

    /// <summary>The number of features between the constant and the bumps.</summary>
    public int CurveLength { get; }

    public int Count => 1 + CurveLength + Bumps.Count;

    public MatrixView Stretched(ReadOnlySpan<int> states) => Stretched(states, MatrixView.Zeros(states.Length, _stretch.Columns));

    /// <summary>Writes ψ of some states into the first rows of a matrix, and gives those.</summary>
    public MatrixView Write(ReadOnlySpan<int> states, MatrixView room)
    {
        MatrixView features = room.SomeRows(0, states.Length);
        using var pool = new MatrixPool();
        MatrixView points = Stretched(states, pool.Zeros(states.Length, _stretch.Columns));
        MatrixView curves = features.SomeColumns(1, CurveLength);
        if (Recipe.Knots == 0)
        {
            curves.Clear();
            curves.Add(points, 1 / Math.Sqrt(Bumps.Spread));
        }
        else
        {
            _space.WriteCurves(states, Recipe.Knots, curves);
        }

        Bumps.Write(points, features.SomeColumns(1 + CurveLength, Bumps.Count));
        for (int row = 0; row < features.Rows; row++)
        {
            features[row, 0] = 1;
        }

        return features;
    }

    private MatrixView Stretched(ReadOnlySpan<int> states, MatrixView zeros)
    {
        using var pool = new MatrixPool();
        BlockedProduct.Add(zeros, _space.PointsOf(states, pool), _stretch);
        return zeros;
    }
}
