namespace RGtd.Kernels;

/// <summary>
/// Some consecutive blocks during one step on a shared stream. They share each load of a feature, and each works while the
/// others wait for a result. A reference is to the first block's vector, and a distance leads to the next block's, in bytes.
/// </summary>
internal interface IBlocks<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract void TakeLaterDots<TStep>(ref TStep step)
        where TStep : struct, IDotSweeps;

    /// <summary>Adds a norm's latest value to its sum, so many times.</summary>
    static abstract void AddRecords(nint slots, nint distance, in T count);

    void MoveTo(nint address, nint distance);

    void StartDots(int sweep, in StepNumbers<T> tape, ref T stepSizes);

    void AddDots(int sweep, in FeatureValues<T> x, nint feature, nint count);

    void StartUpdate(in StepNumbers<T> tape, ref T stepSizes);

    void Update(in FeatureValues<T> x, nint feature, nint count);

    /// <summary>Starts the sums of squares of a diagonal norm.</summary>
    void StartSquares(in T floor);

    /// <summary>Adds (scale · θ + offset)² for the feature that was updated last.</summary>
    void AddSquare(in T scale, in T offset);

    /// <summary>Stores the roots in the norm's slots.</summary>
    void FinishSquares(ref T slots, nint distance);
}
