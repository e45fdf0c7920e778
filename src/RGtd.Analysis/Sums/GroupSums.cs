using System.Numerics.Tensors;

namespace RGtd.Analysis;

/// <summary>The sums behind <see cref="Moments"/> and the mean start features, over some rows of a log.</summary>
internal abstract class GroupSums(int featureCount)
{
    /// <summary>Σ ρrφ.</summary>
    public double[] Reward { get; } = new double[featureCount];

    /// <summary>Σ φ over the first rows of episodes.</summary>
    public double[] Start { get; } = new double[featureCount];

    public double Rows { get; set; }

    public double Episodes { get; set; }

    /// <summary>The sums as dense matrices, not divided by the number of rows.</summary>
    public abstract Moments Sums { get; }

    public Moments Means
    {
        get
        {
            Moments sums = Sums;
            return new(sums.Gram / Rows, sums.WeightedGram / Rows, sums.Cross / Rows, sums.Reward / Rows);
        }
    }

    /// <summary>The diagonal of Σ uφφᵀ. For one-hot states, that is Σ u in each.</summary>
    public abstract double[] Own(Importance importance);

    /// <summary>Σ φφᵀx.</summary>
    public abstract Column Gram(Column x);

    /// <summary>Σ ρφφᵀx.</summary>
    public abstract Column WeightedGram(Column x);

    /// <summary>Σ φ(gφ′ − uφ)ᵀx.</summary>
    public abstract Column Interaction(Column x, Importance importance);

    /// <summary>Σ (gφ′ − uφ)φᵀx.</summary>
    public abstract Column InteractionTransposed(Column x, Importance importance);

    /// <summary>Adds the sums of another group of the same kind.</summary>
    public virtual void Add(GroupSums other)
    {
        TensorPrimitives.Add(other.Reward, Reward, Reward);
        TensorPrimitives.Add(other.Start, Start, Start);
        Rows += other.Rows;
        Episodes += other.Episodes;
    }
}
