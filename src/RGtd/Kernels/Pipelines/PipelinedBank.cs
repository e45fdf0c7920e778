namespace RGtd.Kernels;

/// <summary>Learners whose blocks each do a whole step themselves, in a pipeline.</summary>
internal sealed class PipelinedBank(KernelPlan plan, int learners, Routine<SweepCall> routine)
    : LaneBank(plan, learners, BlockLayout.Of(plan.Algorithm, plan.Count))
{
    protected override void Learn(in SweepCall call) => routine(in call);
}
