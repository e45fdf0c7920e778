using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using RGtd.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace RGtd.Simd;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    public readonly Vector256<double> Value = value;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 left, Lanes256 right, Lanes256 addend) =>
        new(Vector256.MultiplyAddEstimate(left.Value, right.Value, addend.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplySubtract(Lanes256 left, Lanes256 right, Lanes256 subtrahend) =>
        Fma.IsSupported ? new(Fma.MultiplySubtract(left.Value, right.Value, subtrahend.Value)) : MultiplyAdd(left, right, -subtrahend);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Broadcast(double value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Load(ref double source, nint offset) => new(Vector256.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadFirst(ref double source, int count) => new(KernelMath.LoadFirst256(ref source, count));

    [MethodImpl(AggressiveInlining)]
    public Lanes256 Total() => new(KernelMath.Total(Value));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref double destination, nint offset) => Value.StoreUnsafe(ref destination, (nuint)offset);
}
