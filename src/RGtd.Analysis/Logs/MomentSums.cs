using System.Numerics.Tensors;

namespace RGtd.Analysis;

/// <summary>The sums behind <see cref="Moments"/> and the mean start features, over some rows of a log.</summary>
internal sealed class MomentSums(int featureCount)
{
    // The matrices are stored by column, as MathNet stores them.
    public double[] Gram { get; } = new double[featureCount * featureCount];

    public double[] WeightedGram { get; } = new double[featureCount * featureCount];

    public double[] Cross { get; } = new double[featureCount * featureCount];

    public double[] Reward { get; } = new double[featureCount];

    public double[] Start { get; } = new double[featureCount];

    public double Rows { get; set; }

    public double Episodes { get; set; }

    /// <summary>A view of the sums, not divided by the number of rows.</summary>
    public Moments Sums => new(View(Gram), View(WeightedGram), View(Cross), Column.Build.Dense(Reward));

    public Moments Means => new(View(Gram) / Rows, View(WeightedGram) / Rows, View(Cross) / Rows, Column.Build.Dense(Reward) / Rows);

    public void Add(MomentSums other, double times = 1)
    {
        TensorPrimitives.MultiplyAdd(other.Gram, times, Gram, Gram);
        TensorPrimitives.MultiplyAdd(other.WeightedGram, times, WeightedGram, WeightedGram);
        TensorPrimitives.MultiplyAdd(other.Cross, times, Cross, Cross);
        TensorPrimitives.MultiplyAdd(other.Reward, times, Reward, Reward);
        TensorPrimitives.MultiplyAdd(other.Start, times, Start, Start);
        Rows += times * other.Rows;
        Episodes += times * other.Episodes;
    }

    public void Clear()
    {
        foreach (double[] sums in (double[][])[Gram, WeightedGram, Cross, Reward, Start])
        {
            Array.Clear(sums);
        }

        Rows = Episodes = 0;
    }

    private Matrix View(double[] values) => Matrix.Build.Dense(featureCount, featureCount, values);
}
