using System.Numerics;
using System.Runtime.InteropServices;
using RGtd.CompilerServices;

namespace RGtd.Simulation;

/// <summary>Turns edges of a finite problem into transitions. Each kind of it chooses the edges in its own way.</summary>
internal abstract class ProblemSamples : LaneSamples
{
    protected ProblemSamples(ProblemSampler sampler, StateFeatures table, LaneLayout layout)
        : base(table.Count, layout)
    {
        Sampler = sampler;
        Table = table;
        Rows = new FeatureRows[Capacity * Lanes];
        Edges = new int[Rows.Length];
        Starts = new bool[Rows.Length];
    }

    protected ProblemSampler Sampler { get; }

    protected StateFeatures Table { get; }

    /// <summary>Where each step's features start in the table, as [row][lane].</summary>
    protected FeatureRows[] Rows { get; }

    protected int[] Edges { get; }

    /// <summary>Which steps start a trajectory. Independent ones all do, whatever this says.</summary>
    protected bool[] Starts { get; }

    /// <summary>Fills those three, and the columns ρr and ρ.</summary>
    protected abstract void Choose(int rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Take(int place, in Move move, bool isFirst)
    {
        Columns.At(StepColumn.WeightedReward, place) = move.Reward;
        Columns.At(StepColumn.Ratio, place) = move.Ratio;
        Rows[place] = move.Rows.Times(Table.Stride);
        Edges[place] = move.Edge;
        Starts[place] = isFirst;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected sealed override void Draw(int rows)
    {
        Choose(rows);
        if (Columns.NeedsDetails)
        {
            DescribeAll(rows);
        }
        else
        {
            WeighDiscounts(rows * Lanes);
        }

        LayOutFeatures(rows * Lanes);
    }

    protected override void Narrow(in StepRows drawn, SingleRows singles) => singles.FillColumns(Columns, drawn.Count * Lanes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LayOutFeatures(int count)
    {
        ref int from = ref MemoryMarshal.Cast<FeatureRows, int>(Rows.AsSpan())[0];
        var present = new Transposer(ref from, count, FeatureCount, Width);
        var next = new Transposer(ref Unsafe.Add(ref from, 1), count, FeatureCount, Width);
        if (Columns.Singles is { } singles)
        {
            present.Gather(ref Table.Singles[0], ref singles.Features);
            next.Gather(ref Table.Singles[0], ref singles.NextFeatures);
        }
        else
        {
            present.Gather(ref Table.Doubles.First, ref Features.First);
            next.Gather(ref Table.Doubles.First, ref NextFeatures.First);
        }
    }

    /// <summary>Writes ργ, which is 0 on termination. A rule may use it apart from φ′, so zero features are not enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WeighDiscounts(int count)
    {
        ref double ratios = ref Columns.At(StepColumn.Ratio), discounts = ref Columns.At(StepColumn.WeightedDiscount);
        if (Sampler.EdgeDiscounts is { } ofEdges)
        {
            ReadOnlySpan<int> edges = Edges.AsSpan(0, count);
            for (int i = 0; i < edges.Length; i++)
            {
                Unsafe.Add(ref discounts, i) = Unsafe.Add(ref ratios, i) * ofEdges[edges[i]];
            }

            return;
        }

        var discount = new Vector<double>(Sampler.Problem.Discount);
        for (nuint i = 0; i < (nuint)count; i += (nuint)Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref ratios, i) * discount).StoreUnsafe(ref discounts, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DescribeAll(int rows)
    {
        for (int row = 0, i = 0; row < rows; row++)
        {
            for (int lane = 0; lane < Lanes; lane++, i++)
            {
                DrawnStep step = Sampler.Describe(Edges[i], isFirst: Starts[i] || Sampler.IsIid);
                Describe(row, lane, in step, Sampler.Problem.Discount);
            }
        }
    }
}
