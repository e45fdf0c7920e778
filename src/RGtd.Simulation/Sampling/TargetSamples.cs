namespace RGtd.Simulation;

/// <summary>The steps of one run's stream that start in a target's region, as transitions of that target.</summary>
internal sealed class TargetSamples(ProblemSampler sampler, StateFeatures table, Visits visits, LaneLayout layout)
    : ProblemSamples(sampler, table, layout)
{
    private bool _hasEnded = true;

    /// <remarks>The stream has been walked up to just that step.</remarks>
    public override long RowsBefore(long step) => visits.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Number(Span<long> steps)
    {
        ReadOnlySpan<Visit> next = visits.From(Drawn);
        for (int row = 0; row < steps.Length; row++)
        {
            steps[row] = next[row].Step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Choose(int rows)
    {
        ReadOnlySpan<Visit> next = visits.From(Drawn);
        for (int row = 0; row < rows; row++)
        {
            Move move = Sampler.MoveAlong(next[row].Edge);
            Take(row, in move, isFirst: _hasEnded);
            _hasEnded = Sampler.Problem.Terminal[move.Rows.To];
        }
    }
}
