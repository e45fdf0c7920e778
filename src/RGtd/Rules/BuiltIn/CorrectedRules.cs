using static RGtd.Rules.Terms;
using static RGtd.Rules.Vector;

namespace RGtd.Rules;

/// <summary>TD with gradient correction.</summary>
[GtdRule("tdc", FixedPoint = FixedPoint.Td)]
internal partial struct TdcRule
{
    [Weights] private Vector _theta;
    private Vector _h;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e);
        double delta = TdError(s, _theta, s.ValueWeight);
        _theta += s.StepSize * ((delta * _e) - Correction(s, _e, _h));
        _h += AuxiliaryStep(s) * ((delta * _e) - Along(s, _h));
    }
}

/// <summary>TD with regularized corrections (Ghiassian et al. 2020).</summary>
[GtdRule("tdrc", FixedPoint = FixedPoint.Td)]
internal partial struct TdrcRule
{
    [Parameter(Default = 1, Min = 0)] private double _beta;
    [Weights] private Vector _theta;
    private Vector _h;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e);
        double delta = TdError(s, _theta, s.ValueWeight);
        _theta += s.StepSize * ((delta * _e) - Correction(s, _e, _h));
        _h += AuxiliaryStep(s) * ((delta * _e) - Along(s, _h) - (_beta * _h));
    }
}

/// <summary>Hybrid TD (Hackman 2012), which is plain TD on-policy. b is the behavior's own trace.</summary>
[GtdRule("htd", FixedPoint = FixedPoint.Td)]
internal partial struct HtdRule
{
    [Weights] private Vector _theta;
    private Vector _h;
    [Trace] private Vector _e;
    [Trace] private Vector _b;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e);
        _b = Decayed(s, _b, s.TraceDecay);
        double delta = TdError(s, _theta, s.Ratio);
        Vector difference = s.Features - (s.Discount * s.NextFeatures);
        _theta += s.StepSize * ((delta * _e) + (Dot((s.Ratio * _e) - _b, _h) * difference));
        _h += AuxiliaryStep(s) * ((delta * _e) - (Dot(_b, _h) * difference));
    }
}
