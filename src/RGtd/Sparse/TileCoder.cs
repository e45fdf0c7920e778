using System.Numerics;
using System.Runtime.Intrinsics;

namespace RGtd;

/// <summary>
/// Turns a point of a box into the tiles that cover it: one from each of several grids that are offset from each other.
/// Nothing is hashed, so no two tiles share a feature.
/// </summary>
public sealed class TileCoder
{
    private readonly double[] _low;
    private readonly double[] _high;
    private readonly int _tiles;

    /// <summary>Creates a tile coder.</summary>
    /// <param name="low">The least value of each dimension.</param>
    /// <param name="high">The greatest value of each dimension.</param>
    /// <param name="tiles">How many tiles span each dimension.</param>
    /// <param name="tilings">How many grids there are. A power of two, at least four times the dimensions, covers the box evenly.</param>
    /// <exception cref="ArgumentException">A range is empty, or there would be more than 2²⁶ features.</exception>
    public TileCoder(ReadOnlySpan<double> low, ReadOnlySpan<double> high, int tiles, int tilings)
    {
        Guard.Features(low, Math.Max(1, low.Length));
        Guard.Features(high, low.Length);
        for (int d = 0; d < low.Length; d++)
        {
            Guard.Positive(high[d] - low[d], Invariant($"high[{d}] - low[{d}]"));
        }

        (_low, _high) = (low.ToArray(), high.ToArray());
        _tiles = (int)Guard.InRange(tiles, 1, Guard.MaxSparseFeatures, "The number of tiles");
        Tilings = (int)Guard.InRange(tilings, 1, Guard.MaxSparseFeatures, "The number of tilings");

        // An offset grid needs one more tile in each dimension to cover the box.
        FeatureCount = (int)Guard.InRange((long)(tilings * Math.Pow(tiles + 1, low.Length)), 1, Guard.MaxSparseFeatures, "The number of features that these tiles make");
    }

    /// <summary>The number of grids, which is also the number of active features.</summary>
    public int Tilings { get; }

    /// <summary>The number of tiles in all grids.</summary>
    public int FeatureCount { get; }

    /// <summary>The features of a point.</summary>
    /// <param name="point">A point of the box.</param>
    /// <param name="buffer">Room for <see cref="Tilings"/> indices. The result is a view of it.</param>
    /// <exception cref="ArgumentException">The point is outside the box, or the buffer is too short.</exception>
    [MethodImpl(AggressiveInlining)]
    public SparseFeatures Encode(scoped ReadOnlySpan<double> point, Span<int> buffer)
    {
        bool fitsVectors = Tilings >= Vector256<int>.Count && BitOperations.IsPow2(Tilings);
        if (!fitsVectors || point.Length != _low.Length || buffer.Length < Tilings)
        {
            return EncodeOneByOne(point, buffer);
        }

        int shift = BitOperations.Log2((uint)Tilings);
        for (int first = 0; first < Tilings; first += Vector256<int>.Count)
        {
            Vector256<int> tilings = Vector256<int>.Indices + Vector256.Create(first);
            Vector256<int> indices = tilings;
            Vector256<int> offsets = tilings;
            for (int d = 0; d < point.Length; d++)
            {
                Vector256<int> positions = Vector256.Create(PositionOf(point[d], d)) + (offsets & Vector256.Create(Tilings - 1));
                indices = (indices * (_tiles + 1)) + (positions >>> shift);
                offsets += tilings + tilings;
            }

            indices.StoreUnsafe(ref MemoryMarshal.GetReference(buffer), (uint)first);
        }

        return new(buffer[..Tilings]);
    }

    /// <summary>
    /// Dimension d shifts by 2d + 1 steps from one grid to the next: equal shifts would generalize along the diagonal only.
    /// </summary>
    private SparseFeatures EncodeOneByOne(scoped ReadOnlySpan<double> point, Span<int> buffer)
    {
        Guard.Features(point, _low.Length);
        Guard.InRange(buffer.Length, Tilings, int.MaxValue, "The buffer's length");
        Span<int> indices = buffer[..Tilings];
        for (int tiling = 0; tiling < indices.Length; tiling++)
        {
            indices[tiling] = tiling;
        }

        for (int d = 0; d < point.Length; d++)
        {
            int position = PositionOf(point[d], d);
            for (int tiling = 0; tiling < indices.Length; tiling++)
            {
                int offset = tiling * ((2 * d) + 1) % Tilings;
                indices[tiling] = (indices[tiling] * (_tiles + 1)) + ((position + offset) / Tilings);
            }
        }

        return new(indices);
    }

    /// <summary>It counts in steps of 1/Tilings of a tile.</summary>
    [MethodImpl(AggressiveInlining)]
    private int PositionOf(double value, int d)
    {
        (double low, double high) = (_low[d], _high[d]);
        return value >= low && value <= high
            ? double.ConvertToIntegerNative<int>((value - low) / (high - low) * _tiles * Tilings)
            : throw Outside(value, d);
    }

    private ArgumentException Outside(double value, int d) =>
        new(Invariant($"point[{d}] is {value}, outside the range {_low[d]} to {_high[d]} of the tiles."));
}
