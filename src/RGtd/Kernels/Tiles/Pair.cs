namespace RGtd.Kernels;

/// <summary>Twice as many blocks.</summary>
internal struct Pair<THalf, T> : IBlocks<T>
    where THalf : struct, IBlocks<T>
    where T : struct, ILanes<T>
{
#pragma warning disable CS0649 // Their methods change them.
    private THalf _first;
    private THalf _second;
#pragma warning restore CS0649

    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => 2 * THalf.Count;
    }

    [MethodImpl(AggressiveInlining)]
    public static void TakeLaterDots<TStep>(ref TStep step)
        where TStep : struct, IDotSweeps => THalf.TakeLaterDots(ref step);

    [MethodImpl(AggressiveInlining)]
    public static void AddRecords(nint slots, nint distance, in T count)
    {
        THalf.AddRecords(slots, distance, in count);
        THalf.AddRecords(slots + (THalf.Count * distance), distance, in count);
    }

    [MethodImpl(AggressiveInlining)]
    public void MoveTo(nint address, nint distance)
    {
        _first.MoveTo(address, distance);
        _second.MoveTo(address + (THalf.Count * distance), distance);
    }

    [MethodImpl(AggressiveInlining)]
    public void StartDots(int sweep, in StepNumbers<T> tape, ref T stepSizes)
    {
        _first.StartDots(sweep, in tape, ref stepSizes);
        _second.StartDots(sweep, in tape, ref Unsafe.Add(ref stepSizes, THalf.Count));
    }

    [MethodImpl(AggressiveInlining)]
    public void AddDots(int sweep, in FeatureValues<T> x, nint feature, nint count)
    {
        _first.AddDots(sweep, in x, feature, count);
        _second.AddDots(sweep, in x, feature, count);
    }

    [MethodImpl(AggressiveInlining)]
    public void StartUpdate(in StepNumbers<T> tape, ref T stepSizes)
    {
        _first.StartUpdate(in tape, ref stepSizes);
        _second.StartUpdate(in tape, ref Unsafe.Add(ref stepSizes, THalf.Count));
    }

    [MethodImpl(AggressiveInlining)]
    public void Update(in FeatureValues<T> x, nint feature, nint count)
    {
        _first.Update(in x, feature, count);
        _second.Update(in x, feature, count);
    }

    [MethodImpl(AggressiveInlining)]
    public void StartSquares(in T floor)
    {
        _first.StartSquares(in floor);
        _second.StartSquares(in floor);
    }

    [MethodImpl(AggressiveInlining)]
    public void AddSquare(in T scale, in T offset)
    {
        _first.AddSquare(in scale, in offset);
        _second.AddSquare(in scale, in offset);
    }

    [MethodImpl(AggressiveInlining)]
    public void FinishSquares(ref T slots, nint distance)
    {
        _first.FinishSquares(ref slots, distance);
        _second.FinishSquares(ref Unsafe.AddByteOffset(ref slots, THalf.Count * distance), distance);
    }
}
