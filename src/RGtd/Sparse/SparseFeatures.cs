namespace RGtd;

/// <summary>The non-zero features of a state, in the caller's own memory. An index that is repeated adds up.</summary>
/// <param name="indices">Which features are not zero, in any order.</param>
/// <param name="values">Their values; empty if all are 1, as with one-hot features or tiles.</param>
public readonly ref struct SparseFeatures(ReadOnlySpan<int> indices, ReadOnlySpan<double> values = default)
{
    private readonly ReadOnlySpan<double> _values = values;

    internal ReadOnlySpan<int> Indices { get; } = indices;

    internal double this[int position] => _values.IsEmpty ? 1 : _values[position];

    internal double Dot(in SparseFeatures other)
    {
        double sum = 0;
        for (int i = 0; i < Indices.Length; i++)
        {
            for (int j = 0; j < other.Indices.Length; j++)
            {
                sum += Indices[i] == other.Indices[j] ? this[i] * other[j] : 0;
            }
        }

        return sum;
    }

    internal double Dot(ReadOnlySpan<double> dense)
    {
        double sum = 0;
        for (int i = 0; i < Indices.Length; i++)
        {
            sum += this[i] * dense[Indices[i]];
        }

        return sum;
    }

    internal void CopyTo(Span<double> dense)
    {
        dense.Clear();
        for (int i = 0; i < Indices.Length; i++)
        {
            dense[Indices[i]] += this[i];
        }
    }

    internal void Check(int featureCount, string name)
    {
        if (!_values.IsEmpty)
        {
            Guard.Features(_values, Indices.Length, name);
        }

        if (Indices.IndexOfAnyExceptInRange(0, featureCount - 1) is int bad and >= 0)
        {
            throw new ArgumentException(Invariant($"{name} has the index {Indices[bad]}, but the features are numbered 0 to {featureCount - 1}."), name);
        }
    }
}
