using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using RGtd.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace RGtd.Simd;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    public readonly Vector512<double> Value = value;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 left, Lanes512 right, Lanes512 addend) =>
        new(Vector512.MultiplyAddEstimate(left.Value, right.Value, addend.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplySubtract(Lanes512 left, Lanes512 right, Lanes512 subtrahend) =>
        Avx512F.IsSupported ? new(Avx512F.FusedMultiplySubtract(left.Value, right.Value, subtrahend.Value)) : MultiplyAdd(left, right, -subtrahend);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(ref double source, nint offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadFirst(ref double source, int count) => new(KernelMath.LoadFirst512(ref source, count));

    [MethodImpl(AggressiveInlining)]
    public Lanes512 Total() => new(KernelMath.Total(Value));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref double destination, nint offset) => Value.StoreUnsafe(ref destination, (nuint)offset);
}
