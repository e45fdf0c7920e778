using RGtd.Rules;
using static RGtd.Rules.Vector;

namespace RGtd.Benchmarks;

/// <summary>TDRC(λ) as a user would write it, to be timed beside the built-in one.</summary>
[GtdRule("users-tdrc")]
internal partial struct UsersTdrc
{
    [Parameter(Default = 1)]
    private double _beta;

    [Weights]
    private Vector _theta;

    private Vector _h;

    [Trace]
    private Vector _e;

    private void Update(in Step s)
    {
        _e = (s.LastDiscount * s.LastRatio * s.TraceDecay * _e) + s.Features;
        double delta = s.Ratio * (s.Reward + (s.Discount * Dot(_theta, s.NextFeatures)) - Dot(_theta, s.Features));
        double correction = s.Ratio * s.Discount * (1 - s.NextTraceDecay) * Dot(_e, _h);
        _theta += s.StepSize * ((delta * _e) - (correction * s.NextFeatures));
        _h += s.StepSize * s.StepRatio * ((delta * _e) - (Dot(_h, s.Features) * s.Features) - (_beta * _h));
    }
}
