using RGtd.CompilerServices;
using RGtd.Kernels;
using RGtd.Simd;

namespace RGtd.Analysis;

/// <summary>
/// The product of two dense matrices on one core. Strips of both factors are copied side by side, and a tile of six
/// rows and two vectors of the result then stays in twelve registers. Each cell is summed in one order, whatever the
/// vectors' width.
/// </summary>
internal static class BlockedProduct
{
    private const int TileRows = 6;

    // A strip of the right factor stays in the first-level cache, and the strips of the left one in the second.
    private const int Depth = 128;
    private const int MostRows = 50 * TileRows;

    // The length of two of the widest vectors.
    private const int WidestTile = 16;

    [ThreadStatic]
    private static AlignedBuffer<double>? _strips;

    /// <summary>sum += times · left · right. The cells of each row of the sum must lie side by side.</summary>
    public static void Add(MatrixView sum, MatrixView left, MatrixView right, double times = 1)
    {
        for (int row = 0; row < sum.Rows; row += MostRows)
        {
            int rows = Math.Min(MostRows, sum.Rows - row);
            for (int k = 0; k < left.Columns; k += Depth)
            {
                int depth = Math.Min(Depth, left.Columns - k);
                AddPart(sum.SomeRows(row, rows), left.Part(row, k, rows, depth), right.SomeRows(k, depth), times);
            }
        }
    }

    private static void AddPart(MatrixView sum, MatrixView left, MatrixView right, double times)
    {
        switch (Processor.LaneBits)
        {
            case 512:
                AddPart<Lanes512<double>>(sum, left, right, times);
                break;
            case 256:
                AddPart<Lanes256<double>>(sum, left, right, times);
                break;
            default:
                AddPart<Lanes128<double>>(sum, left, right, times);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPart<T>(MatrixView sum, MatrixView left, MatrixView right, double times)
        where T : struct, ILanes<T>
    {
        _strips ??= new((Depth * (WidestTile + MostRows)) + (TileRows * WidestTile));
        Span<double> edge = _strips.Value.Span[..(TileRows * WidestTile)];
        Span<double> ofRight = _strips.Value.Span.Slice(edge.Length, Depth * WidestTile);
        Span<double> ofLeft = _strips.Value.Span[(edge.Length + ofRight.Length)..];
        int depth = left.Columns;
        int width = 2 * T.Count;
        for (int row = 0; row < sum.Rows; row += TileRows)
        {
            MatrixView strip = left.SomeRows(row, Math.Min(TileRows, sum.Rows - row)).Transposed;
            Pack(strip, ofLeft[(row * depth)..], TileRows);
        }

        for (int column = 0; column < sum.Columns; column += width)
        {
            int columns = Math.Min(width, sum.Columns - column);
            Pack(right.SomeColumns(column, columns), ofRight, width);
            for (int row = 0; row < sum.Rows; row += TileRows)
            {
                int rows = Math.Min(TileRows, sum.Rows - row);
                if (rows == TileRows && columns == width)
                {
                    // The last cell is looked up for the check of its place.
                    _ = sum[row + rows - 1, column + columns - 1];
                    AddTile<T>(ref sum[row, column], sum.Down, ref ofLeft[row * depth], ref ofRight[0], depth, times);
                    continue;
                }

                MatrixView part = sum.Part(row, column, rows, columns);
                Pack(part, edge, width);
                AddTile<T>(ref edge[0], width, ref ofLeft[row * depth], ref ofRight[0], depth, times);
                for (int i = 0; i < rows; i++)
                {
                    edge.Slice(i * width, columns).CopyTo(part.Row(i));
                }
            }
        }
    }

    /// <summary>Copies a strip's rows to one after another, each filled up with zeros to some length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pack(MatrixView strip, Span<double> packed, int length)
    {
        packed = packed[..(strip.Rows * length)];
        if (strip.Across == 1 && strip.Columns == length)
        {
            // The last cell is looked up for the check of its place.
            _ = strip[strip.Rows - 1, length - 1];
            ref byte from = ref Unsafe.As<double, byte>(ref strip[0, 0]);
            ref byte to = ref Unsafe.As<double, byte>(ref packed[0]);
            nint down = (nint)strip.Down * sizeof(double);
            for (nint row = 0; row < strip.Rows; row++)
            {
                ref byte target = ref Unsafe.Add(ref to, row * length * sizeof(double));
                Unsafe.CopyBlockUnaligned(ref target, ref Unsafe.Add(ref from, row * down), (uint)length * sizeof(double));
            }

            return;
        }

        if (strip.Columns < length)
        {
            packed.Clear();
        }

        for (int column = 0; column < strip.Columns; column++)
        {
            int cell = strip.Start + (column * strip.Across);
            for (int place = column; place < packed.Length; place += length, cell += strip.Down)
            {
                packed[place] = strip.Values[cell];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddTile<T>(ref double sum, nint down, ref double left, ref double right, int depth, double times)
        where T : struct, ILanes<T>
    {
        for (nint row = 0; row < TileRows; row++)
        {
            KernelMath.Prefetch(ref sum, row * down);
            KernelMath.Prefetch(ref sum, (row * down) + T.Count);
            KernelMath.Prefetch(ref sum, (row * down) + (2 * T.Count) - 1);
        }

        TileRow<T> a = default, b = default, c = default, d = default, e = default, f = default;
        for (; depth > 0; depth--)
        {
            T low = VectorAt<T>(ref right, 0);
            T high = VectorAt<T>(ref right, 1);
            a.Add(left, in low, in high);
            b.Add(Unsafe.Add(ref left, 1), in low, in high);
            c.Add(Unsafe.Add(ref left, 2), in low, in high);
            d.Add(Unsafe.Add(ref left, 3), in low, in high);
            e.Add(Unsafe.Add(ref left, 4), in low, in high);
            f.Add(Unsafe.Add(ref left, 5), in low, in high);
            left = ref Unsafe.Add(ref left, TileRows);
            right = ref Unsafe.Add(ref right, 2 * T.Count);
        }

        T factor = T.Broadcast(times);
        a.AddTo(ref sum, in factor);
        b.AddTo(ref Unsafe.Add(ref sum, down), in factor);
        c.AddTo(ref Unsafe.Add(ref sum, 2 * down), in factor);
        d.AddTo(ref Unsafe.Add(ref sum, 3 * down), in factor);
        e.AddTo(ref Unsafe.Add(ref sum, 4 * down), in factor);
        f.AddTo(ref Unsafe.Add(ref sum, 5 * down), in factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T VectorAt<T>(ref double first, int vector) =>
        ref Unsafe.Add(ref Unsafe.As<double, T>(ref first), vector);

    private struct TileRow<T>
        where T : struct, ILanes<T>
    {
        private T _low;
        private T _high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double times, in T low, in T high)
        {
            T factor = T.Broadcast(times);
            T.MultiplyAdd(out _low, in factor, in low, in _low);
            T.MultiplyAdd(out _high, in factor, in high, in _high);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(ref double sum, in T times)
        {
            T.MultiplyAdd(out VectorAt<T>(ref sum, 0), in times, in _low, in VectorAt<T>(ref sum, 0));
            T.MultiplyAdd(out VectorAt<T>(ref sum, 1), in times, in _high, in VectorAt<T>(ref sum, 1));
        }
    }
}
