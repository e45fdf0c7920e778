using MathNet.Numerics.Statistics;

namespace RGtd.Analysis;

/// <summary>The sampling error of a log's start value, from drawing its groups of episodes with replacement.</summary>
/// <remarks>
/// In whitened features, (θ, −w) solves [B/c Mᵀ; M −B]z = (0, −b), which does not square M's condition number. A
/// replicate solves that for its step away from the log's own solution.
/// </remarks>
internal sealed class Bootstrap(LogFit fit)
{
    private const int Replicates = 500;

    // Above this rank a replicate keeps the whole log's matrix, and so takes one Newton step.
    private const int LargestResolved = 64;

    // A replicate can miss a rare feature altogether. This much of the whole log's B keeps it solvable.
    private const double GramShare = 1e-9;

    private readonly Spectrum _spectrum = fit.Form.Spectrum;
    private readonly IReadOnlyList<GroupSums> _groups = fit.Moments.Groups;
    private readonly Importance _importance = fit.Moments.Importance;
    private readonly double _c = fit.Point.C;
    private readonly Column _theta = fit.Point.Weights.ToColumn();

    // −w, the second half of the solution.
    private readonly Column _h = -fit.Point.SlackWeights.ToColumn();

    /// <summary>The central 95% of the replicates' start values.</summary>
    public Interval Interval(long seed, CancellationToken cancellation)
    {
        Func<int[], Column> stepOf = _spectrum.FeatureRank <= LargestResolved ? ExactSteps() : NewtonSteps();
        double[][] starts = [.. _groups.Select(group => group.Start)];
        int[][] draws = [.. Draws(seed).Where(drawn => Episodes(drawn) > 0).Take(Replicates)];
        var values = new double[Replicates];
        Parallel.For(0, Replicates, new() { CancellationToken = cancellation }, replicate =>
        {
            int[] drawn = draws[replicate];
            Column meanStart = Total(drawn, starts).AsColumn() / Episodes(drawn);
            values[replicate] = meanStart * (_theta - stepOf(drawn));
        });
        double Quantile(double share) => values.QuantileCustom(share, QuantileDefinition.R7);
        return new(Quantile(0.025), Quantile(0.975));
    }

    private static double[] Total(int[] drawn, double[][] parts)
    {
        var total = new double[parts[0].Length];
        foreach ((int group, int times) in drawn.CountBy(group => group))
        {
            Loops.AddTo(total, times, parts[group]);
        }

        return total;
    }

    private IEnumerable<int[]> Draws(long seed)
    {
        var random = new SplitMix(SplitMix.Key(seed, 0));
        while (true)
        {
            yield return [.. _groups.Select(_ => random.Next(_groups.Count))];
        }
    }

    private double Episodes(int[] drawn) => drawn.Sum(group => _groups[group].Episodes);

    /// <summary>By how much the log's own solution misses the two halves of a group's equations.</summary>
    private (Column Upper, Column Lower) Residual(GroupSums group) => (
        (group.Gram(_theta) / _c) + group.InteractionTransposed(_h, _importance),
        group.Interaction(_theta, _importance) + group.Reward.AsColumn() - group.Gram(_h));

    private Func<int[], Column> ExactSteps()
    {
        Matrix white = _spectrum.Whitening.Transform;
        int rank = _spectrum.FeatureRank;
        double[] WhitenedResidual(GroupSums group)
        {
            (Column upper, Column lower) = Residual(group);
            return [.. white.TransposeThisAndMultiply(upper), .. white.TransposeThisAndMultiply(lower)];
        }

        double[][] systems = [.. _groups.Select(group => WhitenedSystem(group).AsColumnMajorArray())];
        double[][] residuals = [.. _groups.Select(WhitenedResidual)];
        return drawn =>
        {
            Matrix system = Matrix.Build.Dense(2 * rank, 2 * rank, Total(drawn, systems));
            return white * system.LU().Solve(Total(drawn, residuals).AsColumn()).SubVector(0, rank);
        };
    }

    private Matrix WhitenedSystem(GroupSums group)
    {
        Matrix white = _spectrum.Whitening.Transform;
        Moments sums = group.Sums;
        Matrix floor = Matrix.Build.DenseIdentity(white.ColumnCount) * GramShare * group.Rows;
        Matrix gram = (white.TransposeThisAndMultiply(sums.Gram) * white) + floor;
        Matrix interaction = white.TransposeThisAndMultiply(sums.Interaction(_importance)) * white;
        Matrix[,] blocks = { { gram / _c, interaction.Transpose() }, { interaction, -gram } };
        return Matrix.Build.DenseOfMatrixArray(blocks);
    }

    /// <summary>With one matrix for all replicates, the steps of the groups add up.</summary>
    private Func<int[], Column> NewtonSteps()
    {
        double rows = _groups.Sum(group => group.Rows);
        double[][] steps = [.. _groups.Select(group => (NewtonStep(group) / rows).AsArray())];
        return drawn => Total(drawn, steps).AsColumn();
    }

    /// <summary>Along the singular vectors, the whole log's matrix falls into blocks [b/c σ; σ −b].</summary>
    private Column NewtonStep(GroupSums group)
    {
        const double B = 1 + GramShare;
        (Column upper, Column lower) = Residual(group);
        Column alongRight = _spectrum.Right.TransposedTimes(upper);
        Column alongLeft = _spectrum.Left.TransposedTimes(lower);
        double Solve(int i)
        {
            double sigma = _spectrum.Sigma[i];
            return ((B * alongRight[i]) + (sigma * alongLeft[i])) / ((B * B / _c) + (sigma * sigma));
        }

        return _spectrum.Right.Times(Column.Build.Dense(alongRight.Count, Solve));
    }
}
