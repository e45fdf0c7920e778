using System.Numerics;

namespace RGtd.Simd;

/// <summary>Range checks that are cheap enough for every update. NaN fails all of them.</summary>
internal static class Magnitude
{
    /// <summary>A trace under this is dropped. It leaves room to multiply by a small step without becoming subnormal.</summary>
    public const double NegligibleDouble = 1e-200;

    /// <inheritdoc cref="NegligibleDouble"/>
    public const float NegligibleSingle = 1e-20f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFinite(ReadOnlySpan<double> values) => IsAtMost(values, double.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsAtMost(ReadOnlySpan<double> values, double limit)
    {
        if (values.Length < Vector<double>.Count)
        {
            bool within = true;
            foreach (double value in values)
            {
                within &= Math.Abs(value) <= limit;
            }

            return within;
        }

        ref double first = ref MemoryMarshal.GetReference(values);
        var limits = new Vector<double>(limit);
        nuint last = (nuint)(values.Length - Vector<double>.Count);
        var all = Vector.LessThanOrEqual(Vector.Abs(Vector.LoadUnsafe(ref first, last)), limits);
        for (nuint i = 0; i < last; i += (nuint)Vector<double>.Count)
        {
            all &= Vector.LessThanOrEqual(Vector.Abs(Vector.LoadUnsafe(ref first, i)), limits);
        }

        return all == Vector<long>.AllBitsSet;
    }
}
