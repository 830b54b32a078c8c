// Piscina would `require` an ES module, and Node 20 aborts if a thread is ended in the middle of that.
module.exports = import('./worker.js').then((worker) => worker.default);
