using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>
/// Learners of one variant of a rule, one in each lane. On a shared stream they must also agree in λ, in the importance
/// form and in their shared fields, which only the first block keeps.
/// </summary>
internal sealed class LaneBank
{
    private readonly Routine _routine;
    private readonly BlockLayout _layout;
    private readonly OneStepRule? _oneStep;
    private readonly AlignedBuffer<double> _state;
    private readonly Algorithm?[] _algorithms;
    private readonly int _featureCount;
    private readonly bool _sharesSteps;

    public LaneBank(Algorithm algorithm, int featureCount, int learners, KernelShape shape, LearnerOptions options)
    {
        _routine = KernelRegistry.Select(algorithm, featureCount, shape, options);
        _layout = new(algorithm, _routine, featureCount);
        _oneStep = algorithm.OneStep;
        _featureCount = featureCount;
        _sharesSteps = shape == KernelShape.SharedStream;
        _algorithms = new Algorithm?[learners];
        Width = Kernel.VectorBits / 64;
        Blocks = (learners + Width - 1) / Width;

        // The unrolled kernels take blocks in pairs.
        _state = new(checked((Blocks + (Blocks % 2)) * _layout.Length * Width));
    }

    public KernelInfo Kernel => _routine.Info;

    public int Width { get; }

    public int Blocks { get; }

    private RuleVariant Variant => _layout.Variant;

    public void Load(int lane, LearnerState state)
    {
        _algorithms[lane] = state.Setting.Algorithm;
        foreach ((int index, double term) in _layout.Terms(state.Setting.Algorithm).Index())
        {
            Slot(lane, index) = term;
        }

        Write(lane, state.Unscaled());
    }

    /// <summary>Copies out one of a lane's vectors.</summary>
    public void Read(int lane, int vector, Span<double> destination)
    {
        int owner = Owner(lane, Variant.Vectors[vector]);
        for (int i = 0; i < _featureCount; i++)
        {
            destination[i] = Slot(owner, _layout.Element(vector, i));
        }
    }

    public FieldValues Read(int lane)
    {
        double[][] vectors = [.. Variant.Vectors.Select(_ => new double[_featureCount])];
        for (int vector = 0; vector < vectors.Length; vector++)
        {
            Read(lane, vector, vectors[vector]);
        }

        return new(vectors, [.. Variant.Scalars.Select((field, index) => Slot(Owner(lane, field), _layout.Scalar(index)))]);
    }

    /// <summary>A quick test, which only a block that may have a lane past the limit fails.</summary>
    public bool IsWithin(int block, double limit)
    {
        Span<double> slots = _state.Span.Slice(block * _layout.Length * Width, _layout.Length * Width);
        return Magnitude.IsAtMost(slots[(_layout.Scalar(0) * Width)..], limit);
    }

    /// <summary>Whether a lane is past the limit. If so its own vectors are zeroed, so that later tests of its block stay quick.</summary>
    public bool Retire(int lane, double limit)
    {
        bool within = true;
        for (int slot = _layout.Scalar(0); slot < _layout.Length; slot++)
        {
            int vector = slot < _layout.Header ? -1 : (slot - _layout.Header) % _layout.Stride;
            within &= Math.Abs(Slot(lane, slot)) <= _layout.Limit(vector, limit);
        }

        for (int slot = _layout.Header; !within && slot < _layout.Length; slot++)
        {
            int vector = (slot - _layout.Header) % _layout.Stride;
            bool isShared = vector < Variant.Vectors.Count && IsKeptOnce(Variant.Vectors[vector]);
            Slot(lane, slot) = isShared ? Slot(lane, slot) : 0;
        }

        return !within;
    }

    /// <param name="rows">The steps.</param>
    /// <param name="stepSizes">α as [row], or as [row][lane] on a shared stream.</param>
    /// <param name="stride">The distance between its rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in StepRows rows, Span<double> stepSizes, int stride)
    {
        if (_routine.OneStep is { } unrolled)
        {
            KernelCall call = Calls.OneStep(in rows, _oneStep!, ref _state.First, _featureCount, stepSizes, stride);
            call.Blocks = Blocks;
            unrolled(in call);
        }
        else if (_routine.Sweeps is { } sweeps)
        {
            SweepCall call = Calls.Sweeps(in rows, ref _state.First, _featureCount, stepSizes, stride);
            call.Blocks = Blocks;
            sweeps(in call);
        }
        else
        {
            RunAsWritten(in rows, stepSizes, stride);
        }
    }

    private void RunAsWritten(in StepRows rows, Span<double> stepSizes, int stride)
    {
        int q = _featureCount;
        int lanes = _sharesSteps ? 1 : Blocks * Width;
        int spacing = _sharesSteps ? 1 : Width;
        for (int lane = 0; lane < _algorithms.Length; lane++)
        {
            var rule = new WrittenRule(_algorithms[lane]!, q, Read(lane));
            int stream = _sharesSteps ? 0 : lane;
            for (int row = 0; row < rows.Count; row++)
            {
                int at = (row * lanes) + stream;
                int first = ((at - (stream % spacing)) * q) + (stream % spacing);
                double stepSize = stepSizes[(row * stride) + (_sharesSteps ? lane : 0)];
                rule.Apply(rows.Features[first..], rows.NextFeatures[first..], spacing, rows.Columns, at, stepSize);
            }

            Write(lane, rule.Fields);
        }
    }

    private void Write(int lane, FieldValues fields)
    {
        foreach ((int index, double value) in fields.Scalars.Index())
        {
            Slot(lane, _layout.Scalar(index)) = value;
        }

        foreach ((int vector, double[] values) in fields.Vectors.Index())
        {
            for (int i = 0; i < _featureCount; i++)
            {
                Slot(lane, _layout.Element(vector, i)) = values[i];
            }
        }
    }

    private bool IsKeptOnce(RuleField field) => field.IsShared && _sharesSteps && _routine.Sweeps is not null;

    private int Owner(int lane, RuleField field) => IsKeptOnce(field) ? lane % Width : lane;

    private ref double Slot(int lane, int slot) => ref _state.Span[((((lane / Width) * _layout.Length) + slot) * Width) + (lane % Width)];
}
