using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace RGtd.Analysis;

/// <summary>The sampling error of a log's start value, from drawing its groups of episodes with replacement.</summary>
internal static class Bootstrap
{
    public const int FewestEpisodes = 10;
    private const int Replicates = 500;

    // Above this rank a replicate takes one Newton step from the log's own solution, in place of a new factorization.
    private const int LargestResolved = 64;

    /// <summary>The central 95% of the replicates' start values.</summary>
    public static (double Low, double High) Interval(ClosedForm form, IReadOnlyList<MomentSums> groups, Importance importance, double c, long seed, CancellationToken cancellation)
    {
        // In whitened features, (θ, −w) solves [B/c Mᵀ; M −B]z = (0, −b), which does not square M's condition number.
        Matrix white = form.Spectrum.Whitening.Transform;
        int rank = form.FeatureRank;
        Matrix Equations(Moments m, double rows)
        {
            // A replicate can miss a rare feature altogether; a trace of the whole log's B keeps it solvable.
            Matrix gram = (white.TransposeThisAndMultiply(m.Gram) * white) + (Matrix.Build.DenseIdentity(rank) * 1e-9 * rows);
            Matrix interaction = white.TransposeThisAndMultiply(m.Interaction(importance)) * white;
            return Matrix.Build.DenseOfMatrixArray(new[,] { { gram / c, interaction.Transpose() }, { interaction, -gram } });
        }

        SaddlePoint point = form.SaddlePoint(c);
        Column theta = Column.Build.DenseOfEnumerable(point.Weights), h = -Column.Build.DenseOfEnumerable(point.SlackWeights);
        Column Residual(Moments m) => Column.Build.DenseOfEnumerable(
            white.TransposeThisAndMultiply((m.Gram * theta / c) + (h * m.Interaction(importance)))
                .Concat(white.TransposeThisAndMultiply((m.Interaction(importance) * theta) + m.Reward - (m.Gram * h))));

        double allRows = groups.Sum(group => group.Rows);
        Column[] residuals = [.. groups.Select(group => Residual(group.Sums))];
        Matrix[]? systems = rank <= LargestResolved ? [.. groups.Select(group => Equations(group.Sums, group.Rows))] : null;
        var whole = systems is null ? (Equations(form.Moments, 1) * allRows).LU() : null;

        var random = new SplitMix(SplitMix.Key(seed, 0));
        List<double> values = [];
        while (values.Count < Replicates)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] drawn = [.. groups.Select(_ => random.Next(groups.Count))];
            double episodes = drawn.Sum(g => groups[g].Episodes);
            if (episodes > 0)
            {
                var factors = whole ?? Matrix.Build.Dense(2 * rank, 2 * rank, Total(drawn, g => systems![g].AsColumnMajorArray())).LU();
                Column step = factors.Solve(Column.Build.Dense(Total(drawn, g => residuals[g].AsArray())));
                values.Add(Column.Build.Dense(Total(drawn, g => groups[g].Start)) * (theta - (white * step.SubVector(0, rank))) / episodes);
            }
        }

        return (values.QuantileCustom(0.025, QuantileDefinition.R7), values.QuantileCustom(0.975, QuantileDefinition.R7));
    }

    private static double[] Total(int[] drawn, Func<int, double[]> part)
    {
        var total = new double[part(0).Length];
        foreach ((int group, int times) in drawn.CountBy(g => g))
        {
            TensorPrimitives.MultiplyAdd(part(group), times, total, total);
        }

        return total;
    }
}
