namespace RGtd.Analysis;

/// <summary>Householder's reflection I − 2vvᵀ, which acts on the last entries of a vector.</summary>
internal sealed class Reflector
{
    private const int ColumnsPerTask = 16;

    /// <summary>The reflection that takes some entries to (<see cref="Image"/>, 0, …, 0).</summary>
    public Reflector(ReadOnlySpan<double> entries)
    {
        Direction = new double[entries.Length];
        double largest = entries.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(entries));
        if (largest == 0)
        {
            return;
        }

        // Scaled first, so that no square overflows or vanishes.
        TensorPrimitives.Divide(entries, largest, Direction);
        double image = -Math.CopySign(TensorPrimitives.Norm<double>(Direction), Direction[0]);
        Direction[0] -= image;
        TensorPrimitives.Divide(Direction, TensorPrimitives.Norm<double>(Direction), Direction);
        Image = image * largest;
    }

    /// <summary>v, of length 1; or 0 if the entries were.</summary>
    public double[] Direction { get; }

    public double Image { get; }

    /// <summary>The first columns of the product of some reflections, each shorter than the one before.</summary>
    public static double[][] Product(IReadOnlyList<Reflector> reflectors, int rows, int columnCount)
    {
        double[][] columns = [.. Enumerable.Range(0, columnCount).Select(_ => new double[rows])];
        Parallel.ForEach(Enumerable.Range(0, columnCount).Chunk(ColumnsPerTask), task =>
        {
            Array.ForEach(task, j => columns[j][j] = 1);

            // A reflection that starts below a unit vector's 1 leaves it alone.
            for (int k = Math.Min(task[^1], reflectors.Count - 1); k >= 0; k--)
            {
                foreach (int j in task)
                {
                    reflectors[k].Apply(columns[j]);
                }
            }
        });
        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> vector)
    {
        Span<double> tail = vector[^Direction.Length..];
        double along = Loops.Dot(Direction, tail);
        if (along != 0)
        {
            Loops.AddTo(tail, -2 * along, Direction);
        }
    }
}
