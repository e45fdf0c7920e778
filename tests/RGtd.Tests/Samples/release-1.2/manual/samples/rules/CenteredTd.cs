using RGtd.Rules;
using static RGtd.Rules.Vector;

namespace SampleRules;

/// <summary>
/// TD(λ) with reward centering (Naik et al. 2024), for tasks that never end. A learned mean is taken from every reward, so θ
/// holds the values less that mean over 1 − γ.
/// </summary>
[GtdRule("centered-td")]
internal partial struct CenteredTd
{
    /// <summary>The step size of the mean over that of θ.</summary>
    [Parameter(Default = 0.1, Min = 0)]
    private double _meanRate;

    [Weights]
    private Vector _theta;

    [Trace]
    private Vector _e;

    private double _mean;

    private void Update(in Step s)
    {
        _e = (s.LastDiscount * s.TraceDecay * s.LastRatio * _e) + s.Features;
        double target = s.Reward - _mean + (s.Discount * Dot(_theta, s.NextFeatures));
        double delta = s.Ratio * (target - Dot(_theta, s.Features));

        _theta += s.StepSize * delta * _e;
        _mean += s.StepSize * _meanRate * delta;
    }
}
