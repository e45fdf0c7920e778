using static RGtd.Rules.Terms;

namespace RGtd.Rules;

/// <summary>R-GTD, Algorithm 1 of the paper, whose λ is h here.</summary>
[GtdRule("rgtd", Importance = Importance.Next, FixedPoint = FixedPoint.ValuePenalty)]
internal partial struct RGtdRule
{
    [Parameter(Min = 1e-300)] private double _c;
    [Weights] private Vector _theta;
    private Vector _h;
    private Vector _w;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e);
        double delta = TdError(s, _theta, s.ValueWeight);
        Vector p = Gradient(s, _e, _h, s.GradientWeight);
        Vector slack = Along(s, _w);
        _theta += s.StepSize * (p - Along(s, _theta));
        _w += s.StepSize * -((_c * slack) + Along(s, _h));
        _h += AuxiliaryStep(s) * ((delta * _e) + slack);
    }
}

/// <summary>R-GTD with w = −λ/c and λ = ch put in.</summary>
[GtdRule("rgtd-reduced", FixedPoint = FixedPoint.ValuePenalty)]
internal partial struct RGtdReducedRule
{
    [Parameter(Min = 1e-300)] private double _c;
    [Weights] private Vector _theta;
    private Vector _h;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e);
        double delta = TdError(s, _theta, s.ValueWeight);
        Vector p = Gradient(s, _e, _h, s.GradientWeight);
        _theta += s.StepSize * (p - (Along(s, _theta) / _c));
        _h += AuxiliaryStep(s) * ((delta * _e) - Along(s, _h));
    }
}

/// <summary>GTD2.</summary>
[GtdRule("gtd2", Importance = Importance.Next, FixedPoint = FixedPoint.Td)]
internal partial struct Gtd2Rule
{
    [Weights] private Vector _theta;
    private Vector _h;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e);
        double delta = TdError(s, _theta, s.ValueWeight);
        _theta += s.StepSize * Gradient(s, _e, _h, s.GradientWeight);
        _h += AuxiliaryStep(s) * ((delta * _e) - Along(s, _h));
    }
}

/// <summary>GTD2 with a Euclidean penalty (Yu 2017).</summary>
[GtdRule("ridge", Importance = Importance.Next, FixedPoint = FixedPoint.WeightPenalty)]
internal partial struct RidgeRule
{
    [Parameter(Default = 0.1, Min = 0)] private double _eta;
    [Weights] private Vector _theta;
    private Vector _h;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e);
        double delta = TdError(s, _theta, s.ValueWeight);
        Vector p = Gradient(s, _e, _h, s.GradientWeight);
        _theta += s.StepSize * (p - (_eta * _theta));
        _h += AuxiliaryStep(s) * ((delta * _e) - Along(s, _h));
    }
}

/// <summary>Proximal GTD2 (Liu et al. 2015): GTD2's directions, taken again after a trial step.</summary>
[GtdRule("pgtd2", Importance = Importance.Mixed, FixedPoint = FixedPoint.Td)]
internal partial struct ProximalGtd2Rule
{
    [Weights] private Vector _theta;
    private Vector _h;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e);
        (Vector trialTheta, Vector trialH) = StepFrom(s, _theta, _h);
        (_theta, _h) = StepFrom(s, trialTheta, trialH);
    }

    /// <summary>The present weights, moved in the directions that GTD2 has at some point.</summary>
    private readonly (Vector Theta, Vector H) StepFrom(in Step s, Vector theta, Vector h)
    {
        double delta = TdError(s, theta, s.Ratio);
        Vector movedTheta = _theta + (s.StepSize * Gradient(s, _e, h, 1));
        Vector movedH = _h + (AuxiliaryStep(s) * ((delta * _e) - Along(s, h)));
        return (movedTheta, movedH);
    }
}
