namespace RGtd.Simulation;

/// <summary>Follows the behavior of some runs from state to state.</summary>
internal sealed class TrajectorySamples(ProblemSampler sampler, StateFeatures table, long seed, LaneLayout layout)
    : ProblemSamples(sampler, table, layout)
{
    private readonly ulong[] _counters =
        [.. Enumerable.Range(layout.FirstRun, layout.Lanes).Select(run => SplitMix.Key(seed, run))];

    private readonly int[] _states = [.. Enumerable.Repeat(-1, layout.Lanes)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Choose(int rows)
    {
        for (int row = 0, place = 0; row < rows; row++)
        {
            for (int lane = 0; lane < _states.Length; lane++, place++)
            {
                bool isFirst = _states[lane] < 0;
                Take(place, in Sampler.Step(ref _counters[lane], ref _states[lane]), isFirst);
            }
        }
    }
}
