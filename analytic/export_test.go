package analytic

// Levels lets the tests see the steps of [ThreeLevel].
var Levels = Executors.levels
