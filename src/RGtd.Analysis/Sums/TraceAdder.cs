using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>
/// Adds rows to dense sums with the trace e in the place of the left φ: M = Σ e(gφ′ − uφ)ᵀ and b = Σ ρre. It goes by
/// columns and not by tiles, so that the features that are 0 cost nothing.
/// </summary>
internal sealed class TraceAdder(FeatureMap features, Policy policy, FormKind kind, double discount) : RowAdder
{
    private readonly TraceScheme _scheme = kind.Scheme;
    private readonly double[] _trace = new double[features.Count];

    // What the step before passes on, of the trace and of the follow-on.
    private double _kept;
    private double _followOn;

    public override GroupSums NewGroup() => new DenseSums(features.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(GroupSums group, StepBatch batch, int row, in RowWeights terms)
    {
        double followOn = 1 + (batch.BeginsTrajectory[row] ? 0 : _followOn);
        double emphasis = _scheme.IsEmphatic ? _scheme.Decay + ((1 - _scheme.Decay) * followOn) : 1;
        FeatureRun phi = features.Here(batch, row);
        TensorPrimitives.Multiply(_trace, batch.BeginsTrajectory[row] ? 0 : _kept, _trace);
        TensorPrimitives.MultiplyAdd(phi.Values, emphasis, phi.Within(_trace), phi.Within(_trace));

        var sums = (DenseSums)group;
        var trace = new FeatureRun(0, _trace);
        double ratio = batch.RatiosOf(policy)[row];
        RowWeights clipped = RowWeights.Of(batch, row, _scheme.Clipped(ratio), discount);
        TensorPrimitives.MultiplyAdd(_trace, clipped.Reward, sums.Reward, sums.Reward);
        AddProduct(sums.Squares, phi, clipped.Count, phi);
        double own = kind.Importance == Importance.Next ? clipped.Count : clipped.Ratio;
        AddProduct(sums.WeightedSquares, trace, own, phi);
        AddProduct(sums.Cross, trace, clipped.Discount, features.Next(batch, row));

        _kept = discount * _scheme.Kappa(ratio, batch.Targets[row], batch.Behaviors[row]);
        _followOn = _scheme.FollowOnDecay(discount) * ratio * followOn;
    }

    /// <summary>Adds factor · left · rightᵀ to a matrix in column order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProduct(double[] matrix, FeatureRun left, double factor, FeatureRun right)
    {
        for (int j = 0; j < right.Values.Length; j++)
        {
            if (factor != 0 && right.Values[j] != 0)
            {
                Span<double> column = left.Within(matrix.AsSpan((right.First + j) * _trace.Length));
                TensorPrimitives.MultiplyAdd(left.Values, factor * right.Values[j], column, column);
            }
        }
    }
}
