namespace RGtd.Kernels;

/// <summary>One block. The JIT turns the fields into registers.</summary>
internal unsafe struct Block<TBody, T> : IBlocks<T>
    where TBody : struct, IOwnPart<T>
    where T : struct, ILanes<T>
{
#pragma warning disable CS0649 // Its methods change it.
    private TBody _body;
#pragma warning restore CS0649
    private void* _block;
    private T _miss;
    private T _square;

    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => 1;
    }

    [MethodImpl(AggressiveInlining)]
    public static void TakeLaterDots<TStep>(ref TStep step)
        where TStep : struct, IDotSweeps => TBody.TakeLaterDots(ref step);

    [MethodImpl(AggressiveInlining)]
    public static void AddRecords(nint slots, nint distance, in T count) =>
        LaneNorm.AddRecords(ref Unsafe.AsRef<T>((void*)slots), count);

    [MethodImpl(AggressiveInlining)]
    public void MoveTo(nint address, nint distance) => _block = (void*)address;

    [MethodImpl(AggressiveInlining)]
    public void StartDots(int sweep, in StepNumbers<T> tape, ref T stepSizes)
    {
        _body.ReadTape(in tape);
        _body.StartDots(sweep, ref Unsafe.AsRef<T>(_block), in stepSizes);
    }

    [MethodImpl(AggressiveInlining)]
    public void AddDots(int sweep, in FeatureValues<T> x, nint feature, nint count)
    {
        _body.Load(ref Unsafe.AsRef<T>(_block), feature, count);
        _body.AddDots(sweep, in x, isPartial: false);
    }

    /// <remarks>The tape is read again, so that it holds no register during the sweep before. The JIT drops what is not used.</remarks>
    [MethodImpl(AggressiveInlining)]
    public void StartUpdate(in StepNumbers<T> tape, ref T stepSizes)
    {
        _body.ReadTape(in tape);
        _body.StartUpdate(ref Unsafe.AsRef<T>(_block), in stepSizes);
    }

    [MethodImpl(AggressiveInlining)]
    public void Update(in FeatureValues<T> x, nint feature, nint count)
    {
        ref T block = ref Unsafe.AsRef<T>(_block);
        _body.Load(ref block, feature, count);
        _body.Update(in x, ref block, feature, count, isPartial: false);
    }

    [MethodImpl(AggressiveInlining)]
    public void StartSquares(in T floor) => _square = floor;

    [MethodImpl(AggressiveInlining)]
    public void AddSquare(in T scale, in T offset)
    {
        _body.GetWeight(out _miss);
        T.MultiplyAdd(out _miss, in _miss, in scale, in offset);
        T.MultiplyAdd(out _square, in _miss, in _miss, in _square);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void FinishSquares(ref T slots, nint distance) =>
        Unsafe.Add(ref slots, (int)NormSlot.Latest) = T.Sqrt(_square);
}
