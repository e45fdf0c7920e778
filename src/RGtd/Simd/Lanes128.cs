using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using RGtd.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace RGtd.Simd;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    public readonly Vector128<double> Value = value;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 left, Lanes128 right, Lanes128 addend) =>
        new(Vector128.MultiplyAddEstimate(left.Value, right.Value, addend.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplySubtract(Lanes128 left, Lanes128 right, Lanes128 subtrahend) =>
        Fma.IsSupported ? new(Fma.MultiplySubtract(left.Value, right.Value, subtrahend.Value)) : MultiplyAdd(left, right, -subtrahend);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Broadcast(double value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Load(ref double source, nint offset) => new(Vector128.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadFirst(ref double source, int count) => new(KernelMath.LoadFirst128(ref source, count));

    [MethodImpl(AggressiveInlining)]
    public Lanes128 Total() => new(KernelMath.Total(Value));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref double destination, nint offset) => Value.StoreUnsafe(ref destination, (nuint)offset);
}
