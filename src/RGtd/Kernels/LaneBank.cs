using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>What is known of a shared stream beforehand. It changes the speed, and not the result.</summary>
/// <param name="IsSparse">Whether so few features are active that it pays to skip the others.</param>
/// <param name="IsMeasuredOften">Whether there are only a few steps between measurements.</param>
internal readonly record struct StreamHints(bool IsSparse, bool IsMeasuredOften);

/// <summary>
/// Learners of one variant of a rule, one in each lane. On a shared stream they must also agree in λ, in the importance
/// form and in their shared fields, which only the first block keeps.
/// </summary>
internal sealed class LaneBank
{
    private readonly Routine _routine;
    private readonly BlockLayout _layout;
    private readonly OneStepRule? _oneStep;
    private readonly TileRunner? _tiles;
    private readonly Algorithm?[] _algorithms;
    private readonly int _featureCount;
    private readonly bool _sharesSteps;
    private NumberBuffer _state;

    public LaneBank(Algorithm algorithm, int featureCount, int learners, KernelShape shape, LearnerOptions options, StreamHints hints = default)
    {
        _routine = KernelRegistry.Select(algorithm, featureCount, shape, options);
        _layout = new(algorithm, _routine, featureCount);
        _oneStep = algorithm.OneStep;
        _featureCount = featureCount;
        _sharesSteps = shape == KernelShape.SharedStream;
        _algorithms = new Algorithm?[learners];
        Precision = algorithm.Precision;
        Width = WidthOf(Kernel, Precision);
        Blocks = (learners + Width - 1) / Width;

        // The unrolled kernels take blocks in pairs.
        _state = new(checked((Blocks + (Blocks % 2)) * _layout.Length * Width), Precision);

        // They neither skip zeros nor measure, and each call costs them a sweep.
        bool isUnrolled = _routine.OneStep is not null && hints == default;
        if (_routine.Tiles is { } tiles && !isUnrolled)
        {
            _tiles = new(tiles(), algorithm, featureCount, _layout.Length * Kernel.VectorBits / 8, hints.IsSparse);
        }
    }

    public KernelInfo Kernel => _routine.Info;

    public Precision Precision { get; }

    public int Width { get; }

    /// <summary>The blocks that run.</summary>
    public int Blocks { get; private set; }

    public BlockLayout Layout => _layout;

    /// <summary>The blocks, one after another.</summary>
    public NumberBuffer State => _state;

    private RuleVariant Variant => _layout.Variant;

    /// <summary>The lanes of one vector.</summary>
    public static int WidthOf(KernelInfo kernel, Precision precision) => kernel.VectorBits / (precision == Precision.Single ? 32 : 64);

    public void Load(int lane, LearnerState state) => Load(lane, state.Setting.Algorithm, state.Unscaled());

    public void Load(int lane, Algorithm algorithm, FieldValues fields)
    {
        _algorithms[lane] = algorithm;
        double[] terms = _layout.Terms(algorithm);
        for (int index = 0; index < terms.Length; index++)
        {
            _state[Place(lane, index)] = terms[index];
        }

        Write(lane, fields);
    }

    /// <summary>Copies out one of a lane's vectors.</summary>
    public void Read(int lane, int vector, Span<double> destination)
    {
        int owner = Owner(lane, Variant.Vectors[vector]);
        for (int i = 0; i < _featureCount; i++)
        {
            destination[i] = _state[Place(owner, _layout.Element(vector, i))];
        }
    }

    public FieldValues Read(int lane)
    {
        double[][] vectors = [.. Variant.Vectors.Select(_ => new double[_featureCount])];
        for (int vector = 0; vector < vectors.Length; vector++)
        {
            Read(lane, vector, vectors[vector]);
        }

        return new(vectors, [.. Variant.Scalars.Select((field, index) => _state[Place(Owner(lane, field), _layout.Scalar(index))])]);
    }

    /// <summary>On a shared stream: gives a lane up, and moves the last one that runs into its place.</summary>
    public void Replace(int lane, int last)
    {
        for (int slot = 0; slot < _layout.Length; slot++)
        {
            _state[Place(lane, slot)] = IsKeptOnce(slot) ? _state[Place(lane, slot)] : _state[Place(last, slot)];
        }

        _algorithms[lane] = _algorithms[last];
        _algorithms[last] = null;
        Blocks = (last + Width - 1) / Width;
    }

    /// <summary>A quick test, which only a block that may have a lane past the limit fails.</summary>
    public bool IsWithin(int block, double limit) =>
        _state.IsAtMost(Place(block * Width, _layout.Scalar(0)), (_layout.Length - _layout.Scalar(0)) * Width, limit);

    /// <summary>
    /// Whether a lane has a number so large that a product may overflow. That spoils θ a step sooner or later, depending on
    /// which zeros the kernel skips, so a run that ends in such a state must count as diverged either way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsAboutToOverflow(int lane)
    {
        double largest = Precision == Precision.Single ? 1e32 : 1e290;
        int first = Place(lane, 0);
        bool within = true;
        for (int slot = _layout.Scalar(0); slot < _layout.Length; slot++)
        {
            within &= Math.Abs(_state[first + (slot * Width)]) <= largest;
        }

        return !within;
    }

    /// <summary>Whether a lane is past the limit. If so its own vectors are zeroed, so that later tests of its block stay quick.</summary>
    public bool Retire(int lane, double limit)
    {
        bool within = true;
        for (int slot = _layout.Scalar(0); slot < _layout.Length; slot++)
        {
            int vector = slot < _layout.Header ? -1 : (slot - _layout.Header) % _layout.Stride;
            within &= Math.Abs(_state[Place(lane, slot)]) <= _layout.Limit(vector, limit);
        }

        for (int slot = _layout.Header; !within && slot < _layout.Length; slot++)
        {
            _state[Place(lane, slot)] = IsKeptOnce(slot) ? _state[Place(lane, slot)] : 0;
        }

        return !within;
    }

    /// <param name="rows">The steps.</param>
    /// <param name="stepSizes">α as [row], or as [row][lane] on a shared stream.</param>
    /// <param name="stride">The distance between its rows.</param>
    /// <param name="recording">What to measure between the steps.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in StepRows rows, ref double stepSizes, int stride, Recording recording)
    {
        int streams = _sharesSteps ? 1 : Blocks * Width;
        for (int start = 0, count; start < rows.Count; start += count)
        {
            count = Math.Min(rows.Count - start, _tiles?.MostRows ?? (recording.FirstRow + 1));
            StepRows part = rows.Slice(start, count, streams, _featureCount);
            ref double partSizes = ref Unsafe.AddByteOffset(ref stepSizes, (nint)start * stride * _state.NumberSize);
            if (_tiles is not null)
            {
                _tiles.Run(Sweeps(in part, ref partSizes, stride), recording);
            }
            else
            {
                RunUntiled(in part, ref partSizes, stride);
                for (int i = 0; count > recording.FirstRow && i < recording.Norms.Length; i++)
                {
                    recording.Norms[i].Measure();
                }
            }

            recording = recording.After(count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunUntiled(in StepRows rows, ref double stepSizes, int stride)
    {
        if (_routine.OneStep is { } unrolled)
        {
            KernelCall call = Calls.OneStep(in rows, _oneStep!, ref _state.At(0), _featureCount, ref stepSizes, stride);
            call.Blocks = Blocks;
            if (Precision == Precision.Single)
            {
                rows.Columns.Singles!.Redirect(ref call, _oneStep!.Channels, rows.Offset);
            }

            unrolled(in call);
        }
        else if (_routine.Sweeps is { } sweeps)
        {
            sweeps(Sweeps(in rows, ref stepSizes, stride));
        }
        else
        {
            RunAsWritten(in rows, ref stepSizes, stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SweepCall Sweeps(scoped in StepRows rows, ref double stepSizes, int stride)
    {
        SweepCall call = Calls.Sweeps(in rows, ref _state.At(0), _featureCount, ref stepSizes, stride);
        call.Blocks = Blocks;
        if (Precision == Precision.Single)
        {
            rows.Columns.Singles!.Redirect(ref call, rows.Offset);
        }

        return call;
    }

    private void RunAsWritten(in StepRows rows, ref double stepSizes, int stride)
    {
        int q = _featureCount;
        int lanes = _sharesSteps ? 1 : Blocks * Width;
        int spacing = _sharesSteps ? 1 : Width;
        for (int lane = 0; lane < _algorithms.Length && _algorithms[lane] is not null; lane++)
        {
            var rule = new WrittenRule(_algorithms[lane]!, q, Read(lane));
            int stream = _sharesSteps ? 0 : lane;
            for (int row = 0; row < rows.Count; row++)
            {
                int at = (row * lanes) + stream;
                int first = ((at - (stream % spacing)) * q) + (stream % spacing);
                double stepSize = Unsafe.Add(ref stepSizes, (row * stride) + (_sharesSteps ? lane : 0));
                rule.Apply(rows.Features[first..], rows.NextFeatures[first..], spacing, rows.Columns, rows.Offset + at, stepSize);
            }

            Write(lane, rule.Fields);
        }
    }

    private void Write(int lane, FieldValues fields)
    {
        for (int index = 0; index < fields.Scalars.Length; index++)
        {
            _state[Place(lane, _layout.Scalar(index))] = fields.Scalars[index];
        }

        for (int vector = 0; vector < fields.Vectors.Length; vector++)
        {
            for (int i = 0; i < _featureCount; i++)
            {
                _state[Place(lane, _layout.Element(vector, i))] = fields.Vectors[vector][i];
            }
        }
    }

    private bool IsKeptOnce(RuleField field) => field.IsShared && _tiles is not null;

    private bool IsKeptOnce(int slot) => _layout.FieldAt(slot) is { } field && IsKeptOnce(field);

    private int Owner(int lane, RuleField field) => IsKeptOnce(field) ? lane % Width : lane;

    private int Place(int lane, int slot) => ((((lane / Width) * _layout.Length) + slot) * Width) + (lane % Width);
}
