using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>The closed forms of a log under each kind of trace. Each takes a pass when it is first asked for.</summary>
internal sealed class TracedLog(LogPasses passes, Importance importance, CancellationToken cancellation) : IFormFamily
{
    private readonly Dictionary<TraceScheme, LogMoments> _moments = [];
    private readonly Dictionary<TraceScheme, ClosedForm> _forms = [];

    public bool Has(TraceScheme scheme) => scheme == TraceScheme.OneStep
        || (passes.Log.FeatureCount <= Limits.LogFeatures && (passes.Log.HasProbabilities || !scheme.NeedsProbabilities));

    public IReadOnlyList<GroupSums> Groups(TraceScheme scheme) => _moments[scheme].Groups;

    public ClosedForm Form(TraceScheme scheme)
    {
        lock (_forms)
        {
            if (!_forms.TryGetValue(scheme, out ClosedForm? form))
            {
                form = scheme == TraceScheme.OneStep ? passes.ClosedForm(importance) : Solve(scheme);
                _forms.Add(scheme, form);
            }

            return form;
        }
    }

    private ClosedForm Solve(TraceScheme scheme)
    {
        var groups = MomentGroups.OfTraces(passes.Log, passes.Discount, new TraceAdder(passes.Log, scheme, importance, passes.Discount));
        passes.Planned++;
        passes.Run(groups.Add);
        LogMoments moments = _moments[scheme] = groups.Finish(cancellation);

        // The adder has put the importance form into the sums already.
        var spectrum = new Spectrum(moments.Total.Means, Importance.All);
        SamplingNoise? noise = passes.Log.IsOneHot ? null : new(spectrum, moments.Groups, Importance.All);
        return new(spectrum, noise) { Scheme = scheme, Family = this };
    }
}

/// <summary>Adds rows to dense sums with the trace e in the place of the left φ: M = Σ e(gφ′ − uφ)ᵀ and b = Σ ρre.</summary>
internal sealed class TraceAdder(TransitionLog log, TraceScheme scheme, Importance importance, double discount) : RowAdder
{
    private readonly double[] _trace = new double[log.FeatureCount];
    private readonly double[] _oneHot = new double[log.IsOneHot ? log.FeatureCount : 0];

    // What the step before passes on, of the trace and of the follow-on.
    private double _kept;
    private double _followOn;

    public override GroupSums NewGroup() => new DenseSums(log.FeatureCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(GroupSums group, LogChunk chunk, int row, in RowWeights terms)
    {
        var sums = (DenseSums)group;
        double ratio = scheme.Clipped(chunk.Ratios[row]);
        double followOn = 1 + (chunk.Starts[row] ? 0 : _followOn);
        double emphasis = scheme.IsEmphatic ? scheme.Decay + ((1 - scheme.Decay) * followOn) : 1;

        ReadOnlySpan<double> features = log.IsOneHot ? OneHot(chunk.States[row]) : log.Features(chunk, row);
        TensorPrimitives.Multiply(_trace, chunk.Starts[row] ? 0 : _kept, _trace);
        TensorPrimitives.MultiplyAdd(features, emphasis, _trace, _trace);
        TensorPrimitives.MultiplyAdd(_trace, ratio * chunk.Rewards[row], sums.Reward, sums.Reward);
        AddProduct(sums.Squares, features, 1, features);
        AddProduct(sums.WeightedSquares, _trace, importance == Importance.Next ? 1 : ratio, features);
        if (!chunk.Terminated[row])
        {
            AddProduct(sums.Cross, _trace, ratio * discount, log.IsOneHot ? OneHot(chunk.NextStates[row]) : log.NextFeatures(chunk, row));
        }

        _kept = discount * scheme.Kappa(chunk.Ratios[row], chunk.Targets[row], chunk.Behaviors[row]);
        _followOn = scheme.FollowOnDecay(discount) * chunk.Ratios[row] * followOn;
    }

    /// <summary>Adds factor · left · rightᵀ to a matrix in column order. The zeros of the right side cost nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProduct(double[] matrix, ReadOnlySpan<double> left, double factor, ReadOnlySpan<double> right)
    {
        for (int j = 0; j < right.Length; j++)
        {
            if (right[j] != 0)
            {
                Span<double> column = matrix.AsSpan(j * left.Length, left.Length);
                TensorPrimitives.MultiplyAdd(left, factor * right[j], column, column);
            }
        }
    }

    private double[] OneHot(int state)
    {
        Array.Clear(_oneHot);
        _oneHot[state] = 1;
        return _oneHot;
    }
}
