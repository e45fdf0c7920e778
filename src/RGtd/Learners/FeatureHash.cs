namespace RGtd;

/// <summary>A hash of a state's features that is the same whether they are dense or sparse, and in any order.</summary>
internal static class FeatureHash
{
    public static ulong Of(ReadOnlySpan<double> features)
    {
        ulong sum = 0;
        for (int i = 0; i < features.Length; i++)
        {
            sum += Of(i, features[i]);
        }

        return sum;
    }

    public static ulong Of(in SparseFeatures features)
    {
        ulong sum = 0;
        for (int i = 0; i < features.Indices.Length; i++)
        {
            sum += Of(features.Indices[i], features[i]);
        }

        return sum;
    }

    private static ulong Of(int index, double value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value) + ((ulong)index * 0x9E3779B97F4A7C15);
        bits = (bits ^ (bits >> 32)) * 0xBF58476D1CE4E5B9;
        return value == 0 ? 0 : (bits ^ (bits >> 29)) * 0x94D049BB133111EB;
    }
}
