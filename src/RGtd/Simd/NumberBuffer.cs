using System.Numerics.Tensors;

namespace RGtd.Simd;

/// <summary>An aligned buffer of doubles or of floats, which is read and written in doubles.</summary>
internal readonly struct NumberBuffer(int length, Precision precision)
{
    private readonly AlignedBuffer<double> _storage = new(precision == Precision.Single ? (length + 1) / 2 : length);

    public int NumberSize => precision == Precision.Single ? sizeof(float) : sizeof(double);

    /// <summary>The numbers, if they are doubles.</summary>
    public AlignedBuffer<double> Doubles => _storage;

    public ref double First => ref _storage.First;

    public unsafe nint Address => (nint)Unsafe.AsPointer(ref First);

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => precision == Precision.Single ? Singles[index] : _storage.Span[index];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (precision == Precision.Single)
            {
                Singles[index] = (float)value;
            }
            else
            {
                _storage.Span[index] = value;
            }
        }
    }

    private Span<float> Singles => MemoryMarshal.CreateSpan(ref Unsafe.As<double, float>(ref First), length);

    /// <summary>The place of a number, unchecked. Only in double precision may it be read through this reference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double At(int index) => ref Unsafe.AddByteOffset(ref _storage.First, (nint)index * NumberSize);

    public void Write(int start, ReadOnlySpan<double> values)
    {
        if (precision == Precision.Single)
        {
            TensorPrimitives.ConvertTruncating(values, Singles[start..]);
        }
        else
        {
            values.CopyTo(_storage.Span[start..]);
        }
    }

    public bool IsAtMost(int start, int count, double limit)
    {
        if (precision == Precision.Double)
        {
            return Magnitude.IsAtMost(_storage.Span.Slice(start, count), limit);
        }

        float largest = TensorPrimitives.MaxMagnitude<float>(Singles.Slice(start, count));
        return Math.Abs(largest) <= limit;
    }
}
