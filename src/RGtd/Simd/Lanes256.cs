using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RGtd.Simd;

/// <summary>
/// 256 bits of doubles or of floats. The vector types share no public interface, and a layer over them would use up the
/// JIT's room for inlining. So RGtd.csproj makes the other widths from this file, by replacing that number.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes256<T>(Vector256<T> value) : ILanes<Lanes256<T>>
    where T : unmanaged
{
    public readonly Vector256<T> Value = value;

    public static int Count => Vector256<T>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Divide(Lanes256<T> left, Lanes256<T> right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Negate(Lanes256<T> value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static void Add(out Lanes256<T> result, in Lanes256<T> left, in Lanes256<T> right)
    {
        Unsafe.SkipInit(out result);
        Unsafe.AsRef(in result.Value) = left.Value + right.Value;
    }

    [MethodImpl(AggressiveInlining)]
    public static void Subtract(out Lanes256<T> result, in Lanes256<T> left, in Lanes256<T> right)
    {
        Unsafe.SkipInit(out result);
        Unsafe.AsRef(in result.Value) = left.Value - right.Value;
    }

    [MethodImpl(AggressiveInlining)]
    public static void Multiply(out Lanes256<T> result, in Lanes256<T> left, in Lanes256<T> right)
    {
        Unsafe.SkipInit(out result);
        Unsafe.AsRef(in result.Value) = left.Value * right.Value;
    }

    [MethodImpl(AggressiveInlining)]
    public static void MultiplyAdd(out Lanes256<T> result, in Lanes256<T> a, in Lanes256<T> b, in Lanes256<T> c)
    {
        Unsafe.SkipInit(out result);
        if (typeof(T) == typeof(double))
        {
            Unsafe.AsRef(in result.Value) =
                Vector256.MultiplyAddEstimate(a.Value.AsDouble(), b.Value.AsDouble(), c.Value.AsDouble()).As<double, T>();
        }
        else
        {
            Unsafe.AsRef(in result.Value) =
                Vector256.MultiplyAddEstimate(a.Value.AsSingle(), b.Value.AsSingle(), c.Value.AsSingle()).As<float, T>();
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Flush(out Lanes256<T> result, in Lanes256<T> value)
    {
        Unsafe.SkipInit(out result);
        if (typeof(T) == typeof(double))
        {
            Unsafe.AsRef(in result.Value) = Vector256.AndNot(
                value.Value,
                Vector256.LessThan(Vector256.Abs(value.Value), Vector256.Create(Magnitude.NegligibleDouble).As<double, T>()));
        }
        else
        {
            Unsafe.AsRef(in result.Value) = Vector256.AndNot(
                value.Value,
                Vector256.LessThan(Vector256.Abs(value.Value), Vector256.Create(Magnitude.NegligibleSingle).As<float, T>()));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static unsafe void Spread(out Lanes256<T> result, in nint address, nint index)
    {
        Unsafe.SkipInit(out result);
        Unsafe.AsRef(in result.Value) = Vector256.Create(((T*)address)[index]);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Total(ref Lanes256<T> value) =>
        Unsafe.AsRef(in value.Value) = KernelMath.Total(value.Value.AsDouble()).As<double, T>();

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> MultiplySubtract(Lanes256<T> a, Lanes256<T> b, Lanes256<T> c)
    {
        if (!Fma.IsSupported)
        {
            MultiplyAdd(out Lanes256<T> result, in a, in b, Negate(c));
            return result;
        }

        return typeof(T) == typeof(double)
            ? new(Fma.MultiplySubtract(a.Value.AsDouble(), b.Value.AsDouble(), c.Value.AsDouble()).As<double, T>())
            : new(Fma.MultiplySubtract(a.Value.AsSingle(), b.Value.AsSingle(), c.Value.AsSingle()).As<float, T>());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Broadcast(double value) => typeof(T) == typeof(double)
        ? new(Vector256.Create(value).As<double, T>())
        : new(Vector256.Create((float)value).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Abs(Lanes256<T> value) => new(Vector256.Abs(value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Sqrt(Lanes256<T> value) => new(Vector256.Sqrt(value.Value));

    /// <summary>
    /// If one double is NaN or past ±708, .NET gives the whole vector to a routine that rounds otherwise, and a result
    /// would then depend on its neighbours. So such a lane takes the square of exp(x/2), with x/2 held in range.
    /// </summary>
    /// <remarks>Inlined for each feature, this and the logarithm would use up the JIT's room.</remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static Lanes256<T> Exp(Lanes256<T> value)
    {
        if (typeof(T) == typeof(float))
        {
            return new(Vector256.Exp(value.Value.AsSingle()).As<float, T>());
        }

        Vector256<double> x = value.Value.AsDouble();
        var limit = Vector256.Create(700.0);
        if (Vector256.LessThanOrEqualAll(Vector256.Abs(x), limit))
        {
            return new(Vector256.Exp(x).As<double, T>());
        }

        var isInRange = Vector256.LessThanOrEqual(Vector256.Abs(x), limit);
        Vector256<double> half = Vector256.MaxNumber(Vector256.MinNumber(x / 2, limit), -limit);
        var power = Vector256.Exp(Vector256.ConditionalSelect(isInRange, x, half));
        var outside = Vector256.ConditionalSelect(Vector256.IsNaN(x), x, power * power);
        return new(Vector256.ConditionalSelect(isInRange, power, outside).As<double, T>());
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static Lanes256<T> Log(Lanes256<T> value) => typeof(T) == typeof(double)
        ? new(Vector256.Log(value.Value.AsDouble()).As<double, T>())
        : new(Vector256.Log(value.Value.AsSingle()).As<float, T>());

    public static Lanes256<T> Pow(Lanes256<T> left, Lanes256<T> right) =>
        EachLane<Lanes256<T>, T>.Apply(left, right, Math.Pow);

    public static Lanes256<T> Remainder(Lanes256<T> left, Lanes256<T> right) =>
        EachLane<Lanes256<T>, T>.Apply(left, right, static (a, b) => a % b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Floor(Lanes256<T> value) => typeof(T) == typeof(double)
        ? new(Vector256.Floor(value.Value.AsDouble()).As<double, T>())
        : new(Vector256.Floor(value.Value.AsSingle()).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Not(Lanes256<T> value) => new(~value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Min(Lanes256<T> left, Lanes256<T> right) =>
        new(Vector256.Min(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Max(Lanes256<T> left, Lanes256<T> right) =>
        new(Vector256.Max(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Less(Lanes256<T> left, Lanes256<T> right) =>
        new(Vector256.LessThan(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> LessOrEqual(Lanes256<T> left, Lanes256<T> right) =>
        new(Vector256.LessThanOrEqual(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Equal(Lanes256<T> left, Lanes256<T> right) =>
        new(Vector256.Equals(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> And(Lanes256<T> left, Lanes256<T> right) => new(left.Value & right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Or(Lanes256<T> left, Lanes256<T> right) => new(left.Value | right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Select(Lanes256<T> condition, Lanes256<T> whenTrue, Lanes256<T> whenFalse) =>
        new(Vector256.ConditionalSelect(condition.Value, whenTrue.Value, whenFalse.Value));

    [MethodImpl(AggressiveInlining)]
    public static unsafe void StoreFirst(Lanes256<T> value, nint address, nint index) =>
        ((T*)address)[index] = value.Value.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> LoadFirst(ref double source, int count) =>
        new(KernelMath.LoadFirst256(ref source, count).As<double, T>());
}
