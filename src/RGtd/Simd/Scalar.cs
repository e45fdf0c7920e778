using System.Runtime.CompilerServices;

namespace RGtd.Simd;

/// <summary>One double, for the paths that evaluate a rule without vectors.</summary>
internal readonly struct Scalar(double value) : ILanes<Scalar>
{
    public readonly double Value = value;

    public static int Count => 1;

    public static implicit operator Scalar(double value) => new(value);

    public static Scalar operator +(Scalar left, Scalar right) => left.Value + right.Value;

    public static Scalar operator -(Scalar left, Scalar right) => left.Value - right.Value;

    public static Scalar operator -(Scalar value) => -value.Value;

    public static Scalar operator *(Scalar left, Scalar right) => left.Value * right.Value;

    public static Scalar MultiplyAdd(Scalar left, Scalar right, Scalar addend) =>
        double.MultiplyAddEstimate(left.Value, right.Value, addend.Value);

    public static Scalar MultiplySubtract(Scalar left, Scalar right, Scalar subtrahend) => MultiplyAdd(left, right, -subtrahend);

    public static Scalar Broadcast(double value) => value;

    public static Scalar Load(ref double source, nint offset) => Unsafe.Add(ref source, offset);

    public static Scalar LoadFirst(ref double source, int count) => 0;

    public Scalar Total() => this;

    public void Store(ref double destination, nint offset) => Unsafe.Add(ref destination, offset) = Value;
}
