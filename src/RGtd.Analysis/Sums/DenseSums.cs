using System.Numerics.Tensors;

namespace RGtd.Analysis;

/// <summary>The sums of rows with any features. The matrices are stored by column, as MathNet stores them.</summary>
internal sealed class DenseSums(int featureCount) : GroupSums(featureCount)
{
    /// <summary>Σ φφᵀ.</summary>
    public double[] Squares { get; } = new double[featureCount * featureCount];

    /// <summary>Σ ρφφᵀ.</summary>
    public double[] WeightedSquares { get; } = new double[featureCount * featureCount];

    /// <summary>Σ gφφ′ᵀ.</summary>
    public double[] Cross { get; } = new double[featureCount * featureCount];

    public override Moments Sums => new(View(Squares), View(WeightedSquares), View(Cross), Reward.AsColumn());

    public override double[] Own(Importance importance) => [.. Sums.Own(importance).Diagonal()];

    public override Column Gram(Column x) => View(Squares) * x;

    public override Column WeightedGram(Column x) => View(WeightedSquares) * x;

    public override Column Interaction(Column x, Importance importance) =>
        (View(Cross) * x) - (Sums.Own(importance) * x);

    public override Column InteractionTransposed(Column x, Importance importance) =>
        (x * View(Cross)) - (x * Sums.Own(importance));

    public override void Add(GroupSums other)
    {
        base.Add(other);
        var dense = (DenseSums)other;
        TensorPrimitives.Add(dense.Squares, Squares, Squares);
        TensorPrimitives.Add(dense.WeightedSquares, WeightedSquares, WeightedSquares);
        TensorPrimitives.Add(dense.Cross, Cross, Cross);
    }

    private Matrix View(double[] values) => Matrix.Build.Dense(Reward.Length, Reward.Length, values);
}
