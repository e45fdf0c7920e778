using System.Numerics;
using System.Runtime.InteropServices;

namespace RGtd.Analysis;

/// <summary>
/// The inner loops of the dense routines. TensorPrimitives has each step alone, but a decomposition is over before the
/// runtime has optimized those, and two steps in one loop halve the loads.
/// </summary>
internal static class Loops
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> a = Vectors(left);
        ReadOnlySpan<Vector<double>> b = Vectors(right[..left.Length]);
        Vector<double> even = default;
        Vector<double> odd = default;
        int i = 0;
        for (; i + 1 < a.Length; i += 2)
        {
            even = Vector.MultiplyAddEstimate(a[i], b[i], even);
            odd = Vector.MultiplyAddEstimate(a[i + 1], b[i + 1], odd);
        }

        double sum = Vector.Sum(even + odd);
        for (int rest = i * Vector<double>.Count; rest < left.Length; rest++)
        {
            sum += left[rest] * right[rest];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>sum += times · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(Span<double> sum, double times, ReadOnlySpan<double> source)
    {
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(sum);
        ReadOnlySpan<Vector<double>> from = Vectors(source[..sum.Length])[..to.Length];
        var factor = new Vector<double>(times);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Vector.MultiplyAddEstimate(factor, from[i], to[i]);
        }

        for (int rest = to.Length * Vector<double>.Count; rest < sum.Length; rest++)
        {
            sum[rest] += times * source[rest];
        }
    }

    /// <summary>sum += times · source, and then total += share · sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddToBoth(
        Span<double> sum, double times, ReadOnlySpan<double> source, Span<double> total, double share)
    {
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(sum);
        Span<Vector<double>> onward = MemoryMarshal.Cast<double, Vector<double>>(total[..sum.Length])[..to.Length];
        ReadOnlySpan<Vector<double>> from = Vectors(source[..sum.Length])[..to.Length];
        var factor = new Vector<double>(times);
        var part = new Vector<double>(share);
        for (int i = 0; i < to.Length; i++)
        {
            Vector<double> updated = Vector.MultiplyAddEstimate(factor, from[i], to[i]);
            to[i] = updated;
            onward[i] = Vector.MultiplyAddEstimate(part, updated, onward[i]);
        }

        for (int rest = to.Length * Vector<double>.Count; rest < sum.Length; rest++)
        {
            sum[rest] += times * source[rest];
            total[rest] += share * sum[rest];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    /// <summary>For points with a few coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredDistance(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        double sum = 0;
        for (int i = 0; i < one.Length; i++)
        {
            sum += (one[i] - other[i]) * (one[i] - other[i]);
        }

        return sum;
    }

    /// <summary>The first place at which the running sum of some weights passes a mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int PlaceAt(double mark, ReadOnlySpan<double> weights)
    {
        int place = 0;
        while (place < weights.Length - 1 && (mark -= weights[place]) >= 0)
        {
            place++;
        }

        return place;
    }
}
