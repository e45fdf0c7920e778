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

    // As [eight grids][dimension]. Empty unless the grids fill whole vectors, and are a power of two.
    private readonly Axis[] _axes = [];
    private readonly int _shift;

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

        if (tilings >= Vector256<int>.Count && BitOperations.IsPow2(tilings) && (long)FeatureCount * tilings < int.MaxValue)
        {
            _shift = BitOperations.Log2((uint)tilings);
            _axes = [.. Enumerable.Range(0, tilings).Chunk(Vector256<int>.Count).SelectMany(grids => _low.Select((_, d) => AxisOf(grids, d)))];
        }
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
        if (_axes.Length == 0 || point.Length != _low.Length || buffer.Length < Tilings)
        {
            EncodeOneByOne(point, buffer);
            return new(buffer[..Tilings]);
        }

        ref Axis axis = ref MemoryMarshal.GetArrayDataReference(_axes);
        for (int first = 0; first < Tilings; first += Vector256<int>.Count)
        {
            Vector256<int> indices = Vector256<int>.Zero;
            foreach (double value in point)
            {
                if (!(value >= axis.Low && value <= axis.High))
                {
                    throw Outside(value, axis.Dimension);
                }

                int position = double.ConvertToIntegerNative<int>((value - axis.Low) / axis.Width * axis.Positions);
                indices += ((Vector256.Create(position) + axis.Offsets) >>> _shift) * axis.Stride;
                axis = ref Unsafe.Add(ref axis, 1);
            }

            indices.StoreUnsafe(ref MemoryMarshal.GetReference(buffer), (uint)first);
        }

        return new(MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(buffer), Tilings));
    }

    private void EncodeOneByOne(ReadOnlySpan<double> point, Span<int> buffer)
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
            int position = point[d] >= _low[d] && point[d] <= _high[d]
                ? (int)((point[d] - _low[d]) / (_high[d] - _low[d]) * _tiles * Tilings)
                : throw Outside(point[d], d);
            for (int tiling = 0; tiling < indices.Length; tiling++)
            {
                indices[tiling] = (indices[tiling] * (_tiles + 1)) + ((position + OffsetOf(tiling, d)) / Tilings);
            }
        }
    }

    /// <summary>
    /// Positions count in steps of 1/Tilings of a tile. Dimension d shifts by 2d + 1 steps from one grid to the next:
    /// equal shifts would generalize along the diagonal only.
    /// </summary>
    private int OffsetOf(int tiling, int d) => (int)(tiling * ((2L * d) + 1) % Tilings);

    /// <summary>In the first dimension, a grid's offset also skips the tiles of the grids before it.</summary>
    private Axis AxisOf(int[] grids, int d)
    {
        int[] offsets = Array.ConvertAll(grids, grid => OffsetOf(grid, d) + (d == 0 ? grid * (_tiles + 1) * Tilings : 0));
        var stride = Vector256.Create((int)Math.Pow(_tiles + 1, _low.Length - 1 - d));
        return new(d, _low[d], _high[d], _high[d] - _low[d], _tiles * Tilings, Vector256.Create(offsets), stride);
    }

    private ArgumentException Outside(double value, int d) =>
        new(Invariant($"point[{d}] is {value}, outside the range {_low[d]} to {_high[d]} of the tiles."));

    /// <summary>One dimension of eight grids.</summary>
    private readonly record struct Axis(
        int Dimension, double Low, double High, double Width, double Positions, Vector256<int> Offsets, Vector256<int> Stride);
}
