using System.Numerics.Tensors;

namespace RGtd.Analysis;

/// <summary>
/// Learns in which directions the action values change, so that bumps are narrow along those and ignore idle columns.
/// The measure is the mean outer product of the gradients of a rough fit.
/// </summary>
internal sealed class Stretch
{
    private const int SampleSize = 3000;

    private Stretch(Matrix gradients)
    {
        (double[] values, Matrix vectors) = gradients.SymmetricEigen();
        Map = MatrixView.Of(vectors.ScaleColumns(axis => Math.Pow(Math.Max(0, values[axis]), 0.25)));
        Shares = [.. gradients.Diagonal() / gradients.Trace()];
    }

    /// <summary>What a point is multiplied by: the fourth root of that measure.</summary>
    public MatrixView Map { get; }

    /// <summary>Each coordinate's share of the squared gradients.</summary>
    public double[] Shares { get; }

    public static Stretch None(int dimensions) => new(Matrix.Build.DenseIdentity(dimensions));

    /// <summary>A better one, from rough fits on features with this one and no curves.</summary>
    /// <param name="table">The log.</param>
    /// <param name="features">Those features.</param>
    /// <param name="weights">θ of each candidate, as [action][feature].</param>
    /// <param name="random">Draws the steps at which gradients are taken.</param>
    public Stretch Improved(DecisionTable table, AutomaticFeatures features, IEnumerable<MatrixView> weights, Random random)
    {
        Choice[] steps = random.GetItems(table.Steps, SampleSize);
        int[] states = Array.ConvertAll(steps, step => step.State);
        MatrixView points = features.Stretched(states);
        MatrixView psi = features.Write(states, MatrixView.Zeros(SampleSize, features.Count));

        int dimensions = Map.Rows;
        MatrixView total = MatrixView.Zeros(dimensions, dimensions);
        foreach (MatrixView theta in weights)
        {
            MatrixView gradients = MatrixView.Zeros(SampleSize, dimensions);
            BlockedProduct.Add(gradients, StretchedGradients(steps, points, psi, theta, features), Map.Transposed);

            // Every candidate has the same say. One whose values are flat or not finite has none.
            double size = Loops.Dot(gradients.Values, gradients.Values);
            if (double.IsNormal(size))
            {
                BlockedProduct.Add(total, gradients.Transposed, gradients, 1 / size);
            }
        }

        bool isFlat = total.Values.All(value => value == 0);
        return isFlat ? this : new(Matrix.Build.Dense(dimensions, dimensions, total.Values));
    }

    /// <summary>Of the value of each step's own action, by the stretched coordinates.</summary>
    private static MatrixView StretchedGradients(Choice[] steps, MatrixView points, MatrixView psi, MatrixView theta, AutomaticFeatures features)
    {
        Bumps bumps = features.Bumps;
        int firstBump = 1 + features.CurveLength;
        MatrixView pulls = MatrixView.Zeros(steps.Length, bumps.Count);
        MatrixView gradients = MatrixView.Zeros(steps.Length, points.Columns);
        for (int row = 0; row < steps.Length; row++)
        {
            Span<double> own = theta.Row(steps[row].Action);
            TensorPrimitives.Multiply(psi.Row(row)[firstBump..], own[firstBump..], pulls.Row(row));
            double pull = Loops.Dot(psi.Row(row)[firstBump..], own[firstBump..]);
            Loops.AddTo(gradients.Row(row), 1 / Math.Sqrt(bumps.Spread), own[1..]);
            Loops.AddTo(gradients.Row(row), -2 * pull / bumps.Scale, points.Row(row));
        }

        BlockedProduct.Add(gradients, pulls, bumps.Centres, 2 / bumps.Scale);
        return gradients;
    }
}
