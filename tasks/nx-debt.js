module.exports = require('../dist/grunt.js').registerTasks;
