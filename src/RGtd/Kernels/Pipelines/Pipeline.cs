namespace RGtd.Kernels;

/// <summary>
/// One block that does whole steps. A sweep applies the pending update of one step and takes the dot products of the next, so
/// each weight is loaded and stored once a step. The JIT turns the fields into registers.
/// </summary>
/// <typeparam name="TBody">The rule.</typeparam>
/// <typeparam name="T">The lanes.</typeparam>
/// <typeparam name="TLayout">What they hold.</typeparam>
/// <typeparam name="TSize">The sweeps.</typeparam>
/// <typeparam name="TBlocks">Whether it takes turns with another.</typeparam>
internal unsafe struct Pipeline<TBody, T, TLayout, TSize, TBlocks> : ISweep, IDotSweeps
    where TBody : struct, IRuleBody<T>
    where T : struct, ILanes<T>
    where TSize : struct, ISize
{
    // The phases from 1 on are a step's later sweeps of dot products.
    private const int FirstDots = 0;
    private const int UpdateAndFirstDots = -1;
    private const int LastUpdate = -2;

    // One learner's long rows come from the user's arrays, and are asked for so many doubles ahead.
    private const int ShortestPrefetched = 32;
    private const int PrefetchDistance = 256;

#pragma warning disable CS0649 // Its methods change it.
    private TBody _body;
#pragma warning restore CS0649
    private FeatureValues<T> _x;
    private T _stepSize;
    private void* _block;
    private nint _featureCount;

    // Where the coefficients that have no register wait for its next turn. The JIT would put them on the stack, where a
    // vector may straddle two cache lines, and read it again for each feature.
    private void* _parking;

    // The features of the step whose update is pending, and of the one whose dot products are taken.
    private nint _pendingPhi;
    private nint _pendingNext;
    private nint _phi;
    private nint _next;

    private static ReadOnlySpan<long> AllSet => [-1, -1, -1, -1, -1, -1, -1, -1];

    private static int Registers
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TBlocks) == typeof(InPairs) ? Processor.Registers : int.MaxValue;
    }

    [MethodImpl(AggressiveInlining)]
    public void Visit(int phase, nint index, nint count, int part)
    {
        if (part != 0)
        {
            _x.Mask = T.LoadFirst(ref Unsafe.As<long, double>(ref MemoryMarshal.GetReference(AllSet)), part);
        }

        ref T block = ref Unsafe.AsRef<T>(_block);
        _body.Load(ref block, index, count);
        _body.Recall(ref _x, ref block, index, count);
        if (phase < 0)
        {
            FeatureReader<T>.Read<TLayout>(out _x.Phi, in _pendingPhi, index, part);
            FeatureReader<T>.Read<TLayout>(out _x.Next, in _pendingNext, index, part);
            _body.Update(in _x, ref block, index, count, part != 0);
        }

        if (phase == LastUpdate)
        {
            return;
        }

        FeatureReader<T>.Read<TLayout>(out _x.Phi, in _phi, index, part);
        FeatureReader<T>.Read<TLayout>(out _x.Next, in _next, index, part);
        if (phase > 0)
        {
            _body.AddDots(phase, in _x, part != 0);
            return;
        }

        _body.Share(ref _x, ref block, index, count, part != 0);
        _body.AddDots(FirstDots, in _x, part != 0);
        if (typeof(TLayout) == typeof(AlongFeatures) && count * Unsafe.SizeOf<T>() > ShortestPrefetched * sizeof(double))
        {
            Prefetch(index * Unsafe.SizeOf<T>());
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void TakeDots(int sweep)
    {
        _body.StartDots(sweep, ref Unsafe.AsRef<T>(_block), in _stepSize);
        Sweep(sweep);
        Total(sweep);
    }

    /// <summary>Works out the update of a call's first step, which is then pending.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Begin(in SweepCall call, byte* block, in RowCursor row, int turn)
    {
        _block = block;
        _parking = (void*)(call.Parking + (turn * Unsafe.SizeOf<T>()));
        _featureCount = call.FeatureCount;
        StartStep(in call, in row);
        SweepAtAnEnd(FirstDots);
        FinishStep(in call, in row);
    }

    /// <summary>Applies the pending update, and works out the next.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Step(in SweepCall call, in RowCursor row, nint featureBytes)
    {
        _pendingPhi = row.Features - featureBytes;
        _pendingNext = row.NextFeatures - featureBytes;
        _body.Unpark(ref Unsafe.AsRef<T>(_parking), Registers);
        StartStep(in call, in row);
        Sweep(UpdateAndFirstDots);
        FinishStep(in call, in row);
    }

    [MethodImpl(AggressiveInlining)]
    public void End(in RowCursor row)
    {
        _pendingPhi = row.Features;
        _pendingNext = row.NextFeatures;
        _body.Unpark(ref Unsafe.AsRef<T>(_parking), Registers);
        SweepAtAnEnd(LastUpdate);
    }

    [MethodImpl(AggressiveInlining)]
    private void StartStep(in SweepCall call, in RowCursor row)
    {
        _phi = row.Features;
        _next = row.NextFeatures;
        ReadStepSize(in row);
        ref T block = ref Unsafe.AsRef<T>(_block);
        _body.StartSharing(new(row.Columns, call.ColumnStride, typeof(TLayout) == typeof(OwnStreams)), ref block);
        _body.StartDots(FirstDots, ref block, in _stepSize);
    }

    [MethodImpl(AggressiveInlining)]
    private void FinishStep(in SweepCall call, in RowCursor row)
    {
        Total(FirstDots);

        // Read again, it holds no register during the sweep.
        ReadStepSize(in row);
        ref T block = ref Unsafe.AsRef<T>(_block);
        _body.FinishSharing(new(row.Columns, call.ColumnStride, typeof(TLayout) == typeof(OwnStreams)), ref block);
        TBody.TakeLaterDots(ref this);
        _body.StartUpdate(ref block, in _stepSize);
        _body.Park(ref Unsafe.AsRef<T>(_parking), Registers);
    }

    [MethodImpl(AggressiveInlining)]
    private void ReadStepSize(in RowCursor row)
    {
        if (typeof(TLayout) == typeof(SharedStream))
        {
            _stepSize = Unsafe.AsRef<T>((void*)row.StepSizes);
        }
        else
        {
            T.Spread(out _stepSize, in row.StepSizes, 0);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Sweep(int phase)
    {
        if (typeof(TLayout) == typeof(AlongFeatures))
        {
            TSize.EachVector(ref this, phase, _featureCount, Unsafe.SizeOf<T>() / sizeof(double));
        }
        else
        {
            TSize.EachFeature(ref this, phase, _featureCount);
        }
    }

    /// <summary>Lanes take many steps in a call, so its first and last sweeps are not worth their code. One learner may take one.</summary>
    [MethodImpl(AggressiveInlining)]
    private void SweepAtAnEnd(int phase)
    {
        if (typeof(TLayout) == typeof(AlongFeatures))
        {
            Sweep(phase);
        }
        else
        {
            AnySize.EachFeature(ref this, phase, _featureCount);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Total(int sweep)
    {
        if (typeof(TLayout) == typeof(AlongFeatures))
        {
            _body.TotalDots(sweep);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private readonly void Prefetch(nint bytes)
    {
        KernelMath.Prefetch(ref *(double*)(_phi + bytes), PrefetchDistance);
        KernelMath.Prefetch(ref *(double*)(_next + bytes), PrefetchDistance);
    }
}
