namespace RGtd.Simd;

/// <summary>Some doubles that are computed together, so that one piece of code serves every vector width.</summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator *(T left, T right);

    /// <summary>left · right + addend, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T left, T right, T addend);

    /// <summary>left · right − subtrahend, which spares the latency of a negation.</summary>
    static abstract T MultiplySubtract(T left, T right, T subtrahend);

    static abstract T Broadcast(double value);

    static abstract T Load(ref double source, nint offset);

    /// <summary>Reads fewer than <see cref="Count"/> values; the other lanes are 0.</summary>
    static abstract T LoadFirst(ref double source, int count);

    /// <summary>The sum of the lanes, in every lane.</summary>
    T Total();

    void Store(ref double destination, nint offset);
}
