namespace RGtd.Simd;

/// <summary>Applies a function that the processor has no vector instruction for.</summary>
/// <typeparam name="TLanes">A vector.</typeparam>
/// <typeparam name="TNumber">What it holds, double or float.</typeparam>
internal static class EachLane<TLanes, TNumber>
    where TLanes : struct
    where TNumber : unmanaged
{
    /// <summary>Neighbouring lanes mostly have the same operands, such as a step's count, and then share one call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TLanes Apply(TLanes left, TLanes right, Func<double, double, double> function)
    {
        Span<TNumber> lefts = MemoryMarshal.Cast<TLanes, TNumber>(new Span<TLanes>(ref left));
        Span<TNumber> rights = MemoryMarshal.Cast<TLanes, TNumber>(new Span<TLanes>(ref right));
        (long, long) known = default;
        double result = 0;
        for (int lane = 0; lane < lefts.Length; lane++)
        {
            double a = Widen(lefts[lane]);
            double b = Widen(rights[lane]);
            (long, long) operands = (BitConverter.DoubleToInt64Bits(a), BitConverter.DoubleToInt64Bits(b));
            if (lane == 0 || operands != known)
            {
                known = operands;
                result = function(a, b);
            }

            lefts[lane] = typeof(TNumber) == typeof(double) ? (TNumber)(object)result : (TNumber)(object)(float)result;
        }

        return left;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Widen(TNumber value) => typeof(TNumber) == typeof(double) ? (double)(object)value : (float)(object)value;
}
