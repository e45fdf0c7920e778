using System.Runtime.Intrinsics;

namespace RGtd;

/// <summary>
/// Turns a point of a box into the tiles that cover it: one from each of several grids that are offset from each other.
/// Nothing is hashed, so no two tiles share a feature.
/// </summary>
public sealed class TileCoder
{
    // The most indices that the tables of one dimension may hold.
    private const int LargestTable = 1 << 18;

    private readonly double[] _low;
    private readonly double[] _high;
    private readonly int _tiles;

    // As [eight grids][dimension]. There are tables only for a power of two of grids that fill whole vectors.
    private readonly Table[] _tables = [];
    private readonly int _tabledDimensions = -1;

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
        long features = (long)(tilings * Math.Pow(tiles + 1, low.Length));
        FeatureCount = (int)Guard.InRange(
            features, 1, Guard.MaxSparseFeatures, "The number of features that these tiles make");

        if (tilings >= Vector256<int>.Count && int.IsPow2(tilings) && (long)tiles * tilings * tilings <= LargestTable)
        {
            IEnumerable<int[]> groups = Enumerable.Range(0, tilings).Chunk(Vector256<int>.Count);
            _tables = [.. groups.SelectMany(grids => _low.Select((_, d) => TableOf(grids, d)))];
            _tabledDimensions = low.Length;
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
        if (point.Length != _tabledDimensions || buffer.Length < Tilings)
        {
            EncodeOneByOne(point, buffer);
            return new(buffer[..Tilings]);
        }

        ref Table table = ref MemoryMarshal.GetArrayDataReference(_tables);
        int first = 0;
        do
        {
            Vector256<int> indices = Vector256<int>.Zero;
            foreach (double value in point)
            {
                if (!(value >= table.Low && value <= table.High))
                {
                    throw Outside(value, table.Dimension);
                }

                nint position = double.ConvertToIntegerNative<nint>((value - table.Low) / table.Width * table.Last);
                indices += Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(table.Parts), position);
                table = ref Unsafe.Add(ref table, 1);
            }

            indices.StoreUnsafe(ref MemoryMarshal.GetReference(buffer), (uint)first);
            first += Vector256<int>.Count;
        }
        while (buffer.Length > Vector256<int>.Count && first < Tilings);

        return new(MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(buffer), Tilings));
    }

    private void EncodeOneByOne(ReadOnlySpan<double> point, Span<int> buffer)
    {
        Guard.Features(point, _low.Length);
        if (buffer.Length < Tilings)
        {
            throw new ArgumentException(
                Invariant($"{Tilings} tilings have {Tilings} active features, not {buffer.Length}."));
        }

        buffer[..Tilings].Clear();
        for (int d = 0; d < point.Length; d++)
        {
            int position = point[d] >= _low[d] && point[d] <= _high[d]
                ? (int)((point[d] - _low[d]) / (_high[d] - _low[d]) * _tiles * Tilings)
                : throw Outside(point[d], d);
            for (int grid = 0; grid < Tilings; grid++)
            {
                buffer[grid] = (buffer[grid] * (_tiles + 1)) + TileOf(position, grid, d);
            }
        }
    }

    /// <summary>
    /// Positions count in steps of 1/Tilings of a tile. Dimension d shifts by 2d + 1 steps from one grid to the next:
    /// equal shifts would generalize along the diagonal only. The first also skips the tiles of the grids before.
    /// </summary>
    private int TileOf(int position, int grid, int d)
    {
        int offset = (int)(grid * ((2L * d) + 1) % Tilings);
        return ((position + offset) / Tilings) + (d == 0 ? grid * (_tiles + 1) : 0);
    }

    private Table TableOf(int[] grids, int d)
    {
        int stride = (int)Math.Pow(_tiles + 1, _low.Length - 1 - d);
        var parts = new Vector256<int>[(_tiles * Tilings) + 1];
        for (int position = 0; position < parts.Length; position++)
        {
            parts[position] = Vector256.Create(Array.ConvertAll(grids, grid => TileOf(position, grid, d) * stride));
        }

        return new(d, _low[d], _high[d], _high[d] - _low[d], parts.Length - 1, parts);
    }

    private ArgumentException Outside(double value, int d) =>
        new(Invariant($"point[{d}] is {value}, outside the range {_low[d]} to {_high[d]} of the tiles."));

    /// <summary>What each position in one dimension adds to the indices of eight grids.</summary>
    private readonly record struct Table(
        int Dimension, double Low, double High, double Width, double Last, Vector256<int>[] Parts);
}
