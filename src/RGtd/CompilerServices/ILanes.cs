namespace RGtd.CompilerServices;

/// <summary>
/// Some numbers that are computed together, so that one piece of code serves every vector width and precision. A
/// condition has all bits set in the lanes where it holds.
/// </summary>
/// <remarks>The operations of sweeps work by reference. In that form they cost the JIT no local variable.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILanes<T>
    where T : struct, ILanes<T>
{
    internal static abstract int Count { get; }

    static abstract void Add(out T result, in T left, in T right);

    static abstract void Subtract(out T result, in T left, in T right);

    static abstract void Multiply(out T result, in T left, in T right);

    /// <summary>a · b + c, fused where the processor can.</summary>
    static abstract void MultiplyAdd(out T result, in T a, in T b, in T c);

    /// <summary>a · b − c, which spares the latency of a negation.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    /// <summary>The value, or 0 if it is nearly subnormal.</summary>
    static abstract void Flush(out T result, in T value);

    /// <summary>Puts the sum of the lanes in every lane. They must be doubles.</summary>
    static abstract void Total(ref T value);

    /// <summary>A number in every lane.</summary>
    static abstract T Broadcast(double value);

    static abstract T Negate(T value);

    static abstract T Abs(T value);

    static abstract T Sqrt(T value);

    static abstract T Exp(T value);

    static abstract T Log(T value);

    static abstract T Floor(T value);

    static abstract T Not(T value);

    static abstract T Divide(T left, T right);

    static abstract T Remainder(T left, T right);

    static abstract T Pow(T left, T right);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    static abstract T Less(T left, T right);

    static abstract T LessOrEqual(T left, T right);

    static abstract T Equal(T left, T right);

    static abstract T And(T left, T right);

    static abstract T Or(T left, T right);

    static abstract T Select(T condition, T whenTrue, T whenFalse);

    /// <summary>An element of an array in the lanes' own precision, in every lane. The array must not move.</summary>
    internal static abstract void Spread(out T value, in nint address, nint index);

    /// <summary>Writes the first lane to such an element.</summary>
    internal static abstract void StoreFirst(T value, nint address, nint index);

    /// <summary>Reads fewer than <see cref="Count"/> doubles. The other lanes are 0.</summary>
    internal static abstract T LoadFirst(ref double source, int count);
}
