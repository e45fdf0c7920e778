namespace RGtd.Kernels;

/// <summary>Reads one place of a sweep over a row of features.</summary>
internal static unsafe class FeatureReader<T>
    where T : struct, ILanes<T>
{
    /// <param name="value">Gets the feature in every lane, or a vector of them.</param>
    /// <param name="part">The number of doubles in a vector that is not full; otherwise 0.</param>
    [MethodImpl(AggressiveInlining)]
    public static void Read<TLayout>(out T value, in nint row, nint index, int part)
    {
        if (typeof(TLayout) == typeof(SharedStream))
        {
            T.Spread(out value, in row, index);
        }
        else if (part == 0)
        {
            value = Unsafe.Add(ref Unsafe.AsRef<T>((void*)row), index);
        }
        else
        {
            value = T.LoadFirst(ref *(double*)(row + (index * Unsafe.SizeOf<T>())), part);
        }
    }
}
