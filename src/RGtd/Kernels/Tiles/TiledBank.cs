using System.Numerics;

namespace RGtd.Kernels;

/// <summary>
/// Learners on a shared stream, whose shared fields are kept once. For a stretch of steps it writes what they share to a tape,
/// and then has them learn from it, as many blocks at a time as stay in the first-level cache.
/// </summary>
internal sealed unsafe class TiledBank : LaneBank
{
    private const int TapeBytes = 6 * 1024;
    private const int CachedBytes = 14 * 1024;

    private static readonly double[] NoRecords = new double[BatchReader.Capacity];

    private readonly Routine<TapeCall> _writeTape;
    private readonly Routine<TileCall> _learn;
    private readonly BlockStore _shared;
    private readonly TapeLayout _tapeLayout;
    private readonly AlignedBuffer<byte> _tape;
    private readonly ActiveFeatures? _active;
    private readonly int[]? _zerosAtRest;
    private readonly bool[] _rests;
    private readonly int _mostRows;
    private readonly int _cachedBlocks;
    private LaneNorm? _inSweep;
    private LaneNorm[] _betweenSteps = [];

    public TiledBank(KernelPlan plan, int learners, Routine<TapeCall> writeTape, Routine<TileCall> learn)
        : base(plan, learners, BlockLayout.Of(plan.Algorithm, plan.Count, keepsShared: false))
    {
        BodyShape shape = Variant.Shape;
        _writeTape = writeTape;
        _learn = learn;
        _shared = new(BlockLayout.Of(plan.Algorithm, plan.VectorsAlongFeatures), blocks: 1, Width, Precision, isAlongFeatures: true);
        _shared.SetTerms(lane: 0, Variant.TermsOf(plan.Algorithm));

        _tapeLayout = LayOutTape(plan, shape.TapedNumbers * Store.Numbers.NumberSize);
        _mostRows = Math.Clamp(TapeBytes / Math.Max(1, (int)_tapeLayout.RowBytes), 8, BatchReader.Capacity);
        _tape = new((_mostRows * (int)_tapeLayout.RowBytes) + (plan.FeatureCount * sizeof(double)));
        _zerosAtRest = shape.ZerosAtRest?.ToArray();
        _rests = new bool[_mostRows];
        _active = plan.SkipsZeros ? new(_mostRows, plan.FeatureCount, shape) : null;
        _cachedBlocks = Math.Max(1, CachedBytes / Store.BlockBytes / plan.Blocks) * plan.Blocks;
    }

    public override void Watch(LaneNorm[] norms)
    {
        base.Watch(norms);
        _inSweep = Plan.MeasuresInSweep ? norms.First(norm => norm.Diagonal is not null) : null;
        _betweenSteps = [.. norms.Where(norm => norm != _inSweep)];
    }

    protected override BlockStore StoreOf(RuleField field) => field.IsShared ? _shared : Store;

    protected override void Learn(in SweepCall call) => Learn(in call, NoRecords);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Learn(in SweepCall call, ReadOnlySpan<double> records)
    {
        int stretches = ((int)call.Rows + _mostRows - 1) / _mostRows;
        for (int start = 0, rows; start < call.Rows; start += rows, stretches--)
        {
            rows = ((int)call.Rows - start) / stretches;
            SweepCall stretch = call.Slice(start, rows);
            WriteTape(stretch);
            LearnFromTape(in stretch, records.Slice(start, rows));
        }
    }

    private static nint AddressOf<TItem>(ref TItem unmoving) => (nint)Unsafe.AsPointer(ref unmoving);

    /// <summary>A shared vector that the rule lacks has the place of something else, since a kernel may still load it.</summary>
    private static TapeLayout LayOutTape(KernelPlan plan, int numberBytes)
    {
        int vectors = plan.Algorithm.Variant.SharedVectors;
        int vectorBytes = plan.VectorsAlongFeatures * plan.Info.VectorBits / 8;
        int first = vectors == 0 ? 0 : numberBytes;
        int second = vectors == 2 ? first + vectorBytes : first;
        return new(first, second, vectors, numberBytes + (vectors * vectorBytes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteTape(SweepCall steps)
    {
        steps.State = ref _shared.First;
        _writeTape(new() { Steps = steps, Tape = AddressOf(ref _tape.First), Layout = _tapeLayout });
        if (Precision == Precision.Single)
        {
            Survey<float>(in steps);
        }
        else
        {
            Survey<double>(in steps);
        }
    }

    /// <summary>Finds the zeros that can be skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survey<TNumber>(in SweepCall steps)
        where TNumber : unmanaged, INumberBase<TNumber>
    {
        _active?.Find<TNumber>(in steps, ref _tape.First, _tapeLayout);
        for (int row = 0; _zerosAtRest is not null && row < steps.Rows; row++)
        {
            var numbers = (TNumber*)(AddressOf(ref _tape.First) + (row * _tapeLayout.RowBytes));

            // A sum takes no branch, which could not be foreseen here.
            TNumber size = TNumber.Zero;
            foreach (int place in _zerosAtRest)
            {
                size += TNumber.Abs(numbers[place]);
            }

            _rests[row] = TNumber.IsZero(size);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LearnFromTape(in SweepCall steps, ReadOnlySpan<double> records)
    {
        fixed (byte* features = &steps.Features, next = &steps.NextFeatures, stepSizes = &steps.StepSizes)
        {
            var call = new TileCall
            {
                Rows = steps.Rows,
                FeatureCount = steps.FeatureCount,
                State = AddressOf(ref steps.State),
                BlockBytes = steps.BlockBytes,
                Features = (nint)features,
                NextFeatures = (nint)next,
                FeatureRowBytes = steps.FeatureCount * steps.NumberBytes,
                StepSizes = (nint)stepSizes,
                StepSizeRowBytes = steps.StepSizeStride * steps.NumberBytes,
                Tape = AddressOf(ref _tape.First),
                TapeLayout = _tapeLayout,
                Rests = _rests,
                Active = _active,
                Records = records,
                Norms = _betweenSteps,
            };
            if (_inSweep is { Diagonal: { } diagonal } norm)
            {
                call.Diagonal = AddressOf(ref diagonal.First);
                call.NormSlots = AddressOf(ref norm.Slots.First);
                call.NormSlotBytes = norm.SlotBytes;
            }

            for (int first = 0; first < Blocks; first += _cachedBlocks)
            {
                call.FirstBlock = first;
                call.EndBlock = Math.Min(Blocks, first + _cachedBlocks);
                _learn(in call);
            }
        }
    }
}
