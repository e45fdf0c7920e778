namespace RGtd.Kernels;

/// <summary>As a type argument: sweeps visit every feature.</summary>
internal struct OnAllFeatures;

/// <summary>As a type argument: sweeps pass over the features that are 0, where the rule lets them.</summary>
internal struct OnActiveFeatures;

/// <summary>As a type argument: sweeps visit every feature, and the update also measures a diagonal norm.</summary>
internal struct Measuring;

/// <summary>One step of some blocks on a shared stream: a sweep for the dot products, and one for the update.</summary>
/// <typeparam name="TBlocks">The blocks.</typeparam>
/// <typeparam name="T">The lanes.</typeparam>
/// <typeparam name="TSize">The sweeps.</typeparam>
/// <typeparam name="TMode">What else they do.</typeparam>
internal unsafe struct Tile<TBlocks, T, TSize, TMode> : ISweep, IDotSweeps
    where TBlocks : struct, IBlocks<T>
    where T : struct, ILanes<T>
    where TSize : struct, ISize
{
    // The phases from 0 on are the sweeps of dot products.
    private const int Update = -1;

#pragma warning disable CS0649 // Its methods change it.
    private TBlocks _blocks;
#pragma warning restore CS0649
    private FeatureValues<T> _x;
    private T _scale;
    private T _offset;
    private TapeRow _row;
    private void* _stepSizes;
    private nint _diagonal;
    private nint _featureCount;

    [MethodImpl(AggressiveInlining)]
    public void Step(in TileCall call, in TapeRow row, nint block)
    {
        _row = row;
        _stepSizes = (void*)(row.StepSizes + (block * Unsafe.SizeOf<T>()));
        _featureCount = call.FeatureCount;
        _blocks.MoveTo(call.State + (block * call.BlockBytes), call.BlockBytes);
        TakeDots(0);
        TBlocks.TakeLaterDots(ref this);
        _blocks.StartUpdate(new(_row.Numbers, stride: 1), ref Unsafe.AsRef<T>(_stepSizes));
        if (typeof(TMode) != typeof(Measuring))
        {
            Sweep(Update, in _row.ForUpdate);
            return;
        }

        _diagonal = call.Diagonal;
        T.Spread(out _offset, in _diagonal, 0);
        _blocks.StartSquares(in _offset);
        Sweep(Update, in _row.ForUpdate);
        void* slots = (void*)(call.NormSlots + (block * call.NormSlotBytes));
        _blocks.FinishSquares(ref Unsafe.AsRef<T>(slots), call.NormSlotBytes);
    }

    [MethodImpl(AggressiveInlining)]
    public void TakeDots(int sweep)
    {
        _blocks.StartDots(sweep, new(_row.Numbers, stride: 1), ref Unsafe.AsRef<T>(_stepSizes));
        Sweep(sweep, in _row.ForDots);
    }

    /// <remarks>The JIT drops the loads that the rule does not use.</remarks>
    [MethodImpl(AggressiveInlining)]
    public void Visit(int phase, nint index, nint count, int part)
    {
        T.Spread(out _x.Phi, in _row.Features, index);
        T.Spread(out _x.Next, in _row.NextFeatures, index);
        T.Spread(out _x.First, in _row.First, index);
        T.Spread(out _x.Second, in _row.Second, index);
        if (phase != Update)
        {
            _blocks.AddDots(phase, in _x, index, count);
            return;
        }

        _blocks.Update(in _x, index, count);
        if (typeof(TMode) == typeof(Measuring))
        {
            T.Spread(out _scale, in _diagonal, (2 * index) + 1);
            T.Spread(out _offset, in _diagonal, (2 * index) + 2);
            _blocks.AddSquare(in _scale, in _offset);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Sweep(int phase, in FeatureList list)
    {
        if (typeof(TMode) == typeof(OnActiveFeatures) && list.First is not null)
        {
            for (int* feature = list.First; feature < list.End; feature++)
            {
                Visit(phase, *feature, _featureCount, part: 0);
            }
        }
        else
        {
            TSize.EachFeature(ref this, phase, _featureCount);
        }
    }
}

/// <summary>The addresses of what all blocks read of one step.</summary>
internal struct TapeRow
{
    public nint Features;
    public nint NextFeatures;
    public nint Numbers;
    public nint First;
    public nint Second;
    public nint StepSizes;
    public FeatureList ForDots;
    public FeatureList ForUpdate;
}
