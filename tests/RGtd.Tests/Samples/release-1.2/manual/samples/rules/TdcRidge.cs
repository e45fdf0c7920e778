using RGtd.Rules;
using static RGtd.Rules.Vector;

namespace SampleRules;

/// <summary>TDC with a Euclidean penalty on θ: Δθ = δφ − γρ(φ·h)φ′ − ηθ, Δh = (δ − φ·h)φ.</summary>
[GtdRule("tdc-ridge", FixedPoint = FixedPoint.WeightPenalty)]
internal partial struct TdcRidge
{
    [Parameter(Default = 0.1, Min = 0)]
    private double _eta;

    [Weights]
    private Vector _theta;

    private Vector _h;

    private void Update(in Step s)
    {
        double target = s.Ratio * (s.Reward + (s.Discount * Dot(_theta, s.NextFeatures)));
        double delta = target - (s.ValueWeight * Dot(_theta, s.Features));
        double expected = Dot(_h, s.Features);
        Vector correction = s.Ratio * s.Discount * expected * s.NextFeatures;

        _theta += s.StepSize * ((delta * s.Features) - correction - (_eta * _theta));
        _h += s.StepSize * s.StepRatio * (delta - expected) * s.Features;
    }
}
