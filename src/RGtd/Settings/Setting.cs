namespace RGtd;

/// <summary>All that is chosen about one learner.</summary>
/// <param name="Algorithm">The update rule and its parameter.</param>
/// <param name="StepSize">The step size.</param>
public sealed record Setting(Algorithm Algorithm, StepSize StepSize)
{
    /// <summary>The algorithm and the step size: <c>rgtd c=2 step=0.01</c>.</summary>
    public override string ToString() => $"{Algorithm} step={StepSize}";
}
